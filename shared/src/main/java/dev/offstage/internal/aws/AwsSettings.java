package dev.offstage.internal.aws;

import dev.offstage.error.ErrorCode;
import dev.offstage.error.OffstageException;
import dev.offstage.internal.util.Environment;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import okhttp3.HttpUrl;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.profiles.ProfileFile;

/**
 * Region, endpoints and credentials. The SDK's default chains would try every source in turn, which
 * is slow, and end at the instance metadata address, which hangs where there is none.
 */
public final class AwsSettings {
  private final Environment environment;

  public AwsSettings(Environment environment) {
    this.environment = environment;
  }

  public String region() {
    return environment
        .get("AWS_REGION")
        .or(() -> environment.get("AWS_DEFAULT_REGION"))
        .or(() -> profiles().profile(profileName()).flatMap(profile -> profile.property("region")))
        .orElseThrow(() -> rejected("No AWS region is set. Set AWS_REGION."));
  }

  /**
   * Where a service is, given its names in a host and in a variable: {@code secretsmanager} and
   * {@code SECRETS_MANAGER}. Left to itself, the SDK takes an empty variable for a URL.
   */
  public URI endpoint(String service, String variable) {
    String domain = region().startsWith("cn-") ? ".amazonaws.com.cn" : ".amazonaws.com";
    return url("AWS_ENDPOINT_URL_" + variable)
        .or(() -> url("AWS_ENDPOINT_URL"))
        .orElseGet(() -> URI.create("https://" + service + "." + region() + domain));
  }

  /** Under SnapStart, Lambda gives credentials through the container endpoint and not as keys. */
  public AwsCredentials credentials() {
    if (environment.get("AWS_CONTAINER_CREDENTIALS_FULL_URI").isPresent()) {
      return ContainerCredentials.current();
    }
    Optional<String> id = environment.get("AWS_ACCESS_KEY_ID");
    Optional<String> secret = environment.get("AWS_SECRET_ACCESS_KEY");
    if (id.isEmpty() || secret.isEmpty()) {
      return fromProfile();
    }
    Optional<String> token = environment.get("AWS_SESSION_TOKEN");
    return token.isPresent()
        ? AwsSessionCredentials.create(id.get(), secret.get(), token.get())
        : AwsBasicCredentials.create(id.get(), secret.get());
  }

  private AwsCredentials fromProfile() {
    try (ProfileCredentialsProvider provider =
        ProfileCredentialsProvider.builder()
            .profileFile(profiles())
            .profileName(profileName())
            .build()) {
      return provider.resolveCredentials();
    } catch (SdkException | IllegalStateException | IllegalArgumentException e) {
      throw new OffstageException(
          ErrorCode.UPSTREAM_REJECTED,
          "The AWS profile \""
              + profileName()
              + "\" gave no credentials. Set AWS_ACCESS_KEY_ID and"
              + " AWS_SECRET_ACCESS_KEY; for SSO or an assumed role, `aws configure"
              + " export-credentials --format env` prints them.",
          e);
    }
  }

  private String profileName() {
    return environment.get("AWS_PROFILE").orElse("default");
  }

  private ProfileFile profiles() {
    ProfileFile.Aggregator all = ProfileFile.aggregator();
    profileFile("AWS_SHARED_CREDENTIALS_FILE", "credentials", ProfileFile.Type.CREDENTIALS)
        .ifPresent(all::addFile);
    profileFile("AWS_CONFIG_FILE", "config", ProfileFile.Type.CONFIGURATION)
        .ifPresent(all::addFile);
    return all.build();
  }

  private Optional<ProfileFile> profileFile(String variable, String name, ProfileFile.Type type) {
    Path usual = environment.userHome().resolve(".aws").resolve(name);
    return Optional.of(environment.get(variable).map(Path::of).orElse(usual))
        .filter(Files::isRegularFile)
        .map(file -> ProfileFile.builder().content(file).type(type).build());
  }

  private Optional<URI> url(String variable) {
    return environment
        .get(variable)
        .map(
            value ->
                Optional.ofNullable(HttpUrl.parse(value))
                    .orElseThrow(() -> rejected(variable + " must be an http or https URL."))
                    .uri());
  }

  private static OffstageException rejected(String detail) {
    return new OffstageException(ErrorCode.UPSTREAM_REJECTED, detail);
  }
}
