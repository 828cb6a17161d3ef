package dev.offstage.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the shipped code of all modules, which only this one can see together, to its layers. */
class ArchitectureTest {
  private static final String ROOT = "dev.offstage";

  /** From the top down: a room may use those after it. A class is in the most specific one. */
  private static final List<String> ROOMS =
      List.of(
          "cli",
          "functions",
          "client",
          "internal.client",
          "",
          "internal.route",
          "internal.service",
          "internal.builtin.worker",
          "internal.builtin.model",
          "internal.index",
          "internal.aws",
          "internal.session",
          "internal.stream",
          "internal.agent.catalog",
          "internal.builtin",
          "internal.agent",
          "internal.schema",
          "internal.git",
          "internal.mask",
          "internal.policy",
          "session",
          "tool",
          "internal.policy.gate",
          "internal.job",
          "sandbox.daytona",
          "sandbox.local",
          "internal.backend",
          "sandbox",
          "event",
          "internal.http",
          "internal.util",
          "error");

  private static final JavaClasses SHIPPED =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/dev/offstage/testkit/"))
          .importPackages(ROOT);

  @Test
  void everyPackageIsInARoom() {
    assertThat(
            SHIPPED.stream().filter(type -> roomOf(type).isEmpty()).map(JavaClass::getPackageName))
        .containsOnly(ROOT);
  }

  @Test
  void noClassNameStandsTwice() {
    assertThat(
            SHIPPED.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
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
  void onlyTheIndexAndTheSignersUseTheSdk() {
    onlyThese(
        "software.amazon..",
        ROOT + ".internal.index",
        ROOT + ".internal.aws",
        ROOT + ".internal.client");
  }

  @Test
  void theLibraryKnowsNothingOfLambdaOrTheCommandLine() {
    onlyThese("com.amazonaws..", ROOT + ".functions..", ROOT + ".cli..");
    onlyThese("picocli..", ROOT + ".cli..");
  }

  @Test
  void onlyTheDeploymentAndTheIndexReachForAws() {
    onlyThese(
        ROOT + ".internal.aws",
        ROOT + ".internal.aws",
        ROOT + ".internal.index",
        ROOT + ".internal.service",
        ROOT + ".functions..");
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
    return ROOMS.indexOf(roomOf(type));
  }

  private static String roomOf(JavaClass type) {
    return ROOMS.stream()
        .filter(room -> (type.getPackageName() + ".").startsWith(ROOT + "." + room + "."))
        .max(Comparator.comparing(String::length))
        .orElse("");
  }
}
