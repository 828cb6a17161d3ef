package dev.offstage.internal.aws;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.ContainerCredentialsProvider;
import software.amazon.awssdk.core.exception.SdkException;

/** The credentials of the process's container: one cached copy for all of its clients. */
final class ContainerCredentials {
  private static @Nullable ContainerCredentialsProvider provider;

  private ContainerCredentials() {}

  static synchronized AwsCredentials current() {
    if (provider == null) {
      provider = ContainerCredentialsProvider.builder().build();
    }
    try {
      return provider.resolveCredentials();
    } catch (SdkException e) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_UNAVAILABLE,
          "AWS_CONTAINER_CREDENTIALS_FULL_URI gave no credentials. Try again.",
          e);
    }
  }

  static synchronized void forget() {
    if (provider != null) {
      provider.close();
      provider = null;
    }
  }
}
