package dev.offstage.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;
import software.amazon.awssdk.services.dynamodb.model.GetItemRequest;

/**
 * The baseline for cold starts: a function as most would write it, with the SDK's defaults and an
 * {@code ObjectMapper}. It does one GetItem and one POST, and parses no events.
 */
public final class Conventional {
  public record Input(String sessionId, String toolbox, String command) {}

  public record Execute(String command) {}

  public record Result(int exitCode, String result) {}

  private Conventional() {}

  public static void main(String[] args) throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    Input input = mapper.readValue(args[0], Input.class);
    GetItemRequest get =
        GetItemRequest.builder()
            .tableName(System.getenv("OFFSTAGE_TABLE"))
            .key(Map.of("sessionId", AttributeValue.fromS(input.sessionId())))
            .consistentRead(true)
            .build();
    Map<String, AttributeValue> item = DynamoDbClient.create().getItem(get).item();
    String sandboxId = Objects.requireNonNull(item.get("sandboxId")).s();

    byte[] body = mapper.writeValueAsBytes(new Execute(input.command()));
    Request request =
        new Request.Builder()
            .url(input.toolbox() + "/" + sandboxId + "/process/execute")
            .header("Authorization", "Bearer " + System.getenv("DAYTONA_API_KEY"))
            .post(RequestBody.create(body, MediaType.get("application/json")))
            .build();
    try (Response response = new OkHttpClient().newCall(request).execute()) {
      Result result = mapper.readValue(response.body().bytes(), Result.class);
      System.out.println(mapper.writeValueAsString(result));
    }
    // Stays to be measured.
    System.in.readAllBytes();
  }
}
