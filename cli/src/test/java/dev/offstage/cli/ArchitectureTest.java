package dev.offstage.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the shipped code of all modules, which only this one can see together, to its layers. */
class ArchitectureTest {
  private static final String ROOT = "dev.offstage";

  /**
   * From the top down. A package may use those after it. The empty name is the library's facade.
   */
  private static final List<String> LAYERS =
      List.of(
          "cli",
          "functions",
          "",
          "service",
          "worker",
          "index",
          "aws",
          "session",
          "approval",
          "stream",
          "agent",
          "tool",
          "job",
          "sandbox",
          "event",
          "http",
          "internal",
          "error");

  private static final JavaClasses SHIPPED =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/dev/offstage/testkit/"))
          .importPackages(ROOT);

  @Test
  void everyPackageHasALayer() {
    assertThat(SHIPPED.stream().map(ArchitectureTest::layerOf).distinct())
        .isSubsetOf(LAYERS)
        .contains("cli", "functions", "session");
  }

  @Test
  void importsPointDown() {
    assertThat(
            SHIPPED.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getPackageName().startsWith(ROOT))
                .filter(use -> depthOf(use.getTargetClass()) < depthOf(use.getOriginClass()))
                .map(use -> use.getDescription()))
        .isEmpty();
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.(**)").should().beFreeOfCycles().check(SHIPPED);
  }

  @Test
  void onlyTheIndexAndTheAwsClientUseTheSdk() {
    onlyThese("software.amazon..", ROOT + ".index", ROOT + ".aws");
  }

  @Test
  void theLibraryKnowsNothingOfLambdaOrTheCommandLine() {
    onlyThese("com.amazonaws..", ROOT + ".functions", ROOT + ".cli");
    onlyThese("picocli..", ROOT + ".cli");
  }

  @Test
  void onlyTheFunctionsAndTheIndexReachForAws() {
    onlyThese(ROOT + ".aws", ROOT + ".aws", ROOT + ".index", ROOT + ".functions");
  }

  private static void onlyThese(String used, String... users) {
    noClasses()
        .that()
        .resideOutsideOfPackages(users)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(used)
        .check(SHIPPED);
  }

  private static int depthOf(JavaClass type) {
    return LAYERS.indexOf(layerOf(type));
  }

  private static String layerOf(JavaClass type) {
    return (type.getPackageName() + ".").substring(ROOT.length() + 1).split("\\.", -1)[0];
  }
}
