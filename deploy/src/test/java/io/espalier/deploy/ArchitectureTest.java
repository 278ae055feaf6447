package io.espalier.deploy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. This module sees every other one. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("io.espalier");

    private static final String FAST_PATH = "io.espalier.fastpath..";
    private static final String DRAFTS = "io.espalier.rsvp.engine.drafts..";
    private static final String BINDINGS = "io.espalier.bindings..";
    private static final String SHARED_MEMORY = "io.espalier.shm..";

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.espalier.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void onlyTheFastPathUsesTheFastPathOrDpdk() {
        noClasses()
                .that()
                .resideOutsideOfPackages(FAST_PATH, BINDINGS, "io.espalier.benchmarks..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(FAST_PATH, "io.espalier.bindings.dpdk..")
                .check(PRODUCT);
    }

    @Test
    void theFastPathKnowsNoRsvpAndNoYaml() {
        noClasses()
                .that()
                .resideInAnyPackage(FAST_PATH, SHARED_MEMORY, BINDINGS)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.espalier.rsvp..", "io.espalier.config..", "org.snakeyaml..")
                .check(PRODUCT);
    }

    @Test
    void theDraftsArePluggedInAtOnePlace() {
        noClasses()
                .that()
                .resideOutsideOfPackage(DRAFTS)
                .and()
                .doNotHaveFullyQualifiedName("io.espalier.rsvp.engine.Protocol")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(DRAFTS)
                .check(PRODUCT);
    }

    @Test
    void nativeCallsStayInTheBindings() {
        noClasses()
                .that()
                .resideOutsideOfPackage(BINDINGS)
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jnr..")
                .check(PRODUCT);
    }

    @Test
    void theCodecAndTheEngineHaveNoSocketsFilesThreadsOrClock() {
        noClasses()
                .that()
                .resideInAPackage("io.espalier.rsvp..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.(net|nio\\.(channels|file)|util\\.concurrent)\\..*"
                        + "|java\\.lang\\.Thread|java\\.time\\.(Clock|Instant)")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Math.class, "random")
                .check(PRODUCT);
    }

    @Test
    void theLabDrivesRoutersOnlyFromOutside() {
        noClasses()
                .that()
                .resideInAPackage("io.espalier.lab..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.espalier.rsvp..", "io.espalier.daemon..", SHARED_MEMORY)
                .check(PRODUCT);
    }
}
