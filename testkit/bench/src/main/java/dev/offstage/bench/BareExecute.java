package dev.offstage.bench;

import dev.offstage.internal.http.Http;
import dev.offstage.testkit.daytona.FakeDaytona;
import java.io.IOException;
import okhttp3.MediaType;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;

/** One request to a sandbox's toolbox, with nothing of Offstage's around it. */
final class BareExecute {
  private BareExecute() {}

  static Request request(Rig rig, String sandboxId, String body) {
    String toolbox = rig.daytona.sandbox(sandboxId).describe().path("toolboxProxyUrl").asText();
    return new Request.Builder()
        .url(toolbox + "/" + sandboxId + "/process/execute")
        .header("Authorization", "Bearer " + FakeDaytona.API_KEY)
        .post(RequestBody.create(body, MediaType.get("application/json")))
        .build();
  }

  static String send(Request request) throws IOException {
    try (Response response = Http.client().newCall(request).execute()) {
      return response.body().string();
    }
  }
}
