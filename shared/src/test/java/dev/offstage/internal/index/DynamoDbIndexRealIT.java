package dev.offstage.internal.index;

import dev.offstage.internal.util.Environment;
import dev.offstage.testkit.aws.Dynalite;
import dev.offstage.testkit.aws.FakeAws;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

class DynamoDbIndexRealIT extends SessionIndexConformance {
  private static Dynalite dynalite;

  @BeforeAll
  static void start(@TempDir Path scratch) throws Exception {
    dynalite = Dynalite.start(scratch);
  }

  @AfterAll
  static void stop() {
    dynalite.close();
  }

  @Override
  SessionIndex index() {
    return DynamoDbIndex.connect(new Environment(dynalite.environment()), FakeAws.TABLE);
  }
}
