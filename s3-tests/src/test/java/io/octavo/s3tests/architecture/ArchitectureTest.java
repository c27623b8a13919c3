package io.octavo.s3tests.architecture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.octavo");

    @ParameterizedTest
    @EnumSource
    void theProductKeepsTheRule(Rules rule) {
        rule.rule().check(PRODUCT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"io.octavo.storage", "io.octavo.cluster", "io.octavo.gateway"})
    void theRulesSeeEveryModule(String module) {
        assertThat(PRODUCT.containPackage(module)).isTrue();
    }

    @ParameterizedTest
    @EnumSource(
            names = {
                "ONLY_THE_GATEWAY_AND_THE_TRANSPORT_USE_VERTX",
                "ONLY_THE_TABLE_PACKAGE_USES_ROCKSDB",
                "CLASSES_ARE_NAMED_FOR_THEIR_JOB"
            })
    void aClassThatBreaksTheRuleIsNamed(Rules rule) {
        JavaClasses offender = new ClassFileImporter().importClasses(StrayManager.class);

        assertThatThrownBy(() -> rule.rule().check(offender))
                .hasMessageContaining("was violated")
                .hasMessageContaining("StrayManager");
    }

    record StrayManager(io.vertx.core.Vertx vertx, org.rocksdb.RocksDB database) {}
}
