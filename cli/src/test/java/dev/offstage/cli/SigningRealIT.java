package dev.offstage.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.offstage.client.GatewayStandIn;
import dev.offstage.testkit.http.Exchange;
import dev.offstage.testkit.http.LoopbackServer;
import dev.offstage.testkit.http.Reply;
import dev.offstage.testkit.http.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The packaged jar finds credentials wherever the AWS CLI would. AWS's side is a stand-in. */
class SigningRealIT extends WithPackagedCli {
  private static final String KEYS =
      "aws_access_key_id=%s\naws_secret_access_key=%s\naws_session_token=%s\n";
  private static final String FROM_SSO =
      """
      {"roleCredentials": {"accessKeyId": "%s", "secretAccessKey": "%s", "sessionToken": "%s",
       "expiration": 4102444800000}}
      """;
  private static final String FROM_STS =
      """
      <AssumeRoleResponse><AssumeRoleResult><Credentials><AccessKeyId>%s</AccessKeyId>
      <SecretAccessKey>%s</SecretAccessKey><SessionToken>%s</SessionToken>
      <Expiration>2100-01-01T00:00:00Z</Expiration></Credentials></AssumeRoleResult></AssumeRoleResponse>
      """;

  private GatewayStandIn gateway;
  private LoopbackServer aws;
  private Path settings;

  @BeforeEach
  void start() throws IOException {
    gateway = new GatewayStandIn(cli.environment());
    aws =
        LoopbackServer.start(
            "aws",
            new Traffic(),
            request ->
                request.header("x-amz-sso_bearer_token").equals("signed-in")
                    ? Reply.json(200, withKeys(FROM_SSO))
                    : request.text().contains("Action=AssumeRole")
                        ? Reply.of(200, "text/xml", withKeys(FROM_STS).getBytes(UTF_8))
                        : Reply.empty(401));
    cli.environment().put("OFFSTAGE_URL", gateway.url());
    cli.environment().put("AWS_ENDPOINT_URL", aws.url());
    cli.environment().put("AWS_PROFILE", "work");
    settings = Files.createDirectories(Path.of(cli.environment().get("HOME"), ".aws"));
  }

  @AfterEach
  void stop() {
    gateway.close();
    aws.close();
  }

  @Test
  void aProfileWithKeysSigns() throws Exception {
    configure(withKeys(KEYS));

    Running.Result result = cli.run("run", "hello").succeeded();

    assertThat(result.stdout()).isEqualTo("hello\n");
    assertThat(result.stderr()).doesNotContain("SLF4J");
  }

  @Test
  void anAssumedRoleSigns() throws Exception {
    configure(
        """
        role_arn=arn:aws:iam::123456789012:role/caller
        source_profile=base
        [profile base]
        aws_access_key_id=other
        aws_secret_access_key=other
        """);

    cli.run("list").succeeded();
  }

  @Test
  void singleSignOnSignsAndSaysWhenToLogIn() throws Exception {
    configure(
        """
        sso_session=firm
        sso_account_id=123456789012
        sso_role_name=caller
        [sso-session firm]
        sso_region=eu-west-1
        sso_start_url=%s
        """
            .formatted(aws.url()));
    assertThat(cli.run("list").failed().stderr()).contains("aws sso login");

    String name =
        HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest("firm".getBytes(UTF_8)));
    Files.writeString(
        Files.createDirectories(settings.resolve("sso/cache")).resolve(name + ".json"),
        "{\"accessToken\": \"signed-in\", \"expiresAt\": \"2100-01-01T00:00:00Z\"}");

    cli.run("list").succeeded();
    assertThat(gateway.traffic().log()).singleElement().extracting(Exchange::status).isEqualTo(200);
  }

  private void configure(String profile) throws IOException {
    Files.writeString(
        settings.resolve("config"),
        "[profile work]\nregion=" + GatewayStandIn.REGION + "\n" + profile);
  }

  private static String withKeys(String template) {
    return template.formatted(
        GatewayStandIn.ACCESS_KEY, GatewayStandIn.SECRET_KEY, GatewayStandIn.SESSION_TOKEN);
  }
}
