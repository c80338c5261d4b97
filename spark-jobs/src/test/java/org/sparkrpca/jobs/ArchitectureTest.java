package org.sparkrpca.jobs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

/** The boundaries between the modules, and those that keep one jar running on every Spark. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT = product();

  @Test
  void dependenciesPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("command line")
        .definedBy("org.sparkrpca.jobs.cli..")
        .layer("formats")
        .definedBy("org.sparkrpca.jobs.io..")
        .layer("solvers")
        .definedBy("org.sparkrpca.solvers..")
        .layer("linear algebra")
        .definedBy("org.sparkrpca.linalg..")
        .whereLayer("linear algebra")
        .mayNotAccessAnyLayer()
        .whereLayer("solvers")
        .mayOnlyAccessLayers("linear algebra")
        .whereLayer("formats")
        .mayOnlyAccessLayers("linear algebra")
        .check(PRODUCT);
  }

  @Test
  void thePackagesOfTheJobsFormNoCycle() {
    slices().matching("org.sparkrpca.jobs.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void solversKnowNeitherSparkNorFiles() {
    forbid(
        "org.sparkrpca.solvers..", "org.apache.spark..", "org.apache.hadoop..", "java.nio.file..");
  }

  @Test
  void nothingDependsOnWhatDiffersBetweenSparkVersions() {
    forbid("org.sparkrpca..", "org.json4s..", "org.apache.spark.sql.catalyst..");
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.panel\\.Partitions(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("scala.collection..")
        .check(PRODUCT);
  }

  @Test
  void eachLibraryStaysInItsPackage() {
    confine("picocli..", "org.sparkrpca.jobs.cli..");
    confine("org.bytedeco.ffmpeg..", "org.sparkrpca.jobs.io.video..");
    confine("dev.ludovic.netlib..", "org.sparkrpca.linalg.dense..");
  }

  private static void forbid(String inside, String... packages) {
    noClasses()
        .that()
        .resideInAPackage(inside)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(PRODUCT);
  }

  private static void confine(String library, String home) {
    noClasses()
        .that()
        .resideOutsideOfPackage(home)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }

  private static JavaClasses product() {
    // Following references into Spark would take most of the time, and no rule needs it.
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(
            place -> !place.contains("/test-classes/") && !place.contains("-tests.jar"))
        .importPackages("org.sparkrpca");
  }
}
