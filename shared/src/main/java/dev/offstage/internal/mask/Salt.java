package dev.offstage.internal.mask;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.offstage.internal.util.Ids;
import dev.offstage.internal.util.Text;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** A session's random value. It rests in the sandbox, and is in no reply. */
record Salt(String text) {
  private static final int HASH_BYTES = 9;
  private static final int AES_BYTES = 16;

  static Salt random() {
    return new Salt(Text.fingerprint(Ids.random()));
  }

  String hash(String value) {
    return Text.base64(digest("hash", value, HASH_BYTES));
  }

  /** Encrypts. The nonce is a keyed hash of the text, so one place in a log has one cursor. */
  String seal(String plain) {
    byte[] nonce = digest("nonce", plain, HASH_BYTES);
    return Text.base64(nonce) + Text.base64(crypt(nonce, plain.getBytes(UTF_8)));
  }

  /** Throws {@link IllegalArgumentException} unless this salt sealed it. */
  String open(String sealed) {
    byte[] bytes = Base64.getDecoder().decode(sealed);
    byte[] nonce = Arrays.copyOf(bytes, HASH_BYTES);
    String plain =
        new String(crypt(nonce, Arrays.copyOfRange(bytes, HASH_BYTES, bytes.length)), UTF_8);
    if (!MessageDigest.isEqual(nonce, digest("nonce", plain, HASH_BYTES))) {
      throw new IllegalArgumentException("Not sealed with this salt");
    }
    return plain;
  }

  /** In counter mode, encrypting and decrypting are the same. */
  private byte[] crypt(byte[] nonce, byte[] bytes) {
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(
          Cipher.ENCRYPT_MODE,
          new SecretKeySpec(digest("key", "", AES_BYTES), "AES"),
          new IvParameterSpec(Arrays.copyOf(nonce, AES_BYTES)));
      return cipher.doFinal(bytes);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JDK has AES", e);
    }
  }

  private byte[] digest(String purpose, String value, int bytes) {
    try {
      byte[] input = (text + "/" + purpose + "/" + value).getBytes(UTF_8);
      return Arrays.copyOf(MessageDigest.getInstance("SHA-256").digest(input), bytes);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }

  @Override
  public String toString() {
    return "Salt";
  }
}
