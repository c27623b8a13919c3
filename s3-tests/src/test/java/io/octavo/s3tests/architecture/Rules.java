package io.octavo.s3tests.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.conditions.ArchConditions;
import org.jspecify.annotations.NullMarked;

/** The rules of the architecture. */
enum Rules {
    STORAGE_KNOWS_NO_LAYER_ABOVE,
    CLUSTER_KNOWS_NO_GATEWAY,
    PACKAGES_FORM_NO_CYCLE,
    ONLY_THE_GATEWAY_AND_THE_TRANSPORT_USE_VERTX,
    ONLY_THE_TABLE_PACKAGE_USES_ROCKSDB,
    PACKAGES_ARE_NAMED_FOR_AN_IDEA,
    CLASSES_ARE_NAMED_FOR_THEIR_JOB,
    PACKAGES_ARE_NULL_MARKED,
    STATIC_FIELDS_ARE_FINAL;

    private static final String STORAGE = "io.octavo.storage..";
    private static final String CLUSTER = "io.octavo.cluster..";
    private static final String GATEWAY = "io.octavo.gateway..";

    ArchRule rule() {
        return switch (this) {
            case STORAGE_KNOWS_NO_LAYER_ABOVE ->
                noClasses()
                        .that()
                        .resideInAPackage(STORAGE)
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(CLUSTER, GATEWAY);
            case CLUSTER_KNOWS_NO_GATEWAY ->
                noClasses()
                        .that()
                        .resideInAPackage(CLUSTER)
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage(GATEWAY);
            case PACKAGES_FORM_NO_CYCLE ->
                slices().matching("io.octavo.(**)").should().beFreeOfCycles();
            case ONLY_THE_GATEWAY_AND_THE_TRANSPORT_USE_VERTX ->
                noClasses()
                        .that()
                        .resideOutsideOfPackages(GATEWAY, "io.octavo.cluster.transport")
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage("io.vertx..", "io.netty..");
            case ONLY_THE_TABLE_PACKAGE_USES_ROCKSDB ->
                noClasses()
                        .that()
                        .resideOutsideOfPackage("io.octavo.storage.table")
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage("org.rocksdb..");
            case PACKAGES_ARE_NAMED_FOR_AN_IDEA ->
                noClasses().should().resideInAnyPackage("..util..", "..utils..", "..common..", "..impl..");
            case CLASSES_ARE_NAMED_FOR_THEIR_JOB ->
                noClasses().should().haveNameMatching(".*(Manager|Helper|Impl|Util)s?");
            case PACKAGES_ARE_NULL_MARKED ->
                classes()
                        .should(ArchConditions.be(DescribedPredicate.describe(
                                "in a @NullMarked package",
                                (JavaClass type) -> type.getPackage().isAnnotatedWith(NullMarked.class))));
            case STATIC_FIELDS_ARE_FINAL -> fields().that().areStatic().should().beFinal();
        };
    }
}
