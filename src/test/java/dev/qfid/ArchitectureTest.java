package dev.qfid;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    // The dot stands for the root package.
    private static final List<String> ROWS = List.of(
            "support",
            "api circuit",
            "stabilizer device",
            "synth",
            "qasm sim compile",
            "backend export draw",
            "provider",
            "provider.ibm provider.braket provider.ionq protocol",
            "run ingest",
            "report spark",
            "paper",
            ".",
            "cli");

    @Test
    void aPackageImportsOnlyFromRowsAboveIt() {
        JavaClasses product = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("dev.qfid");
        List<String> above = new ArrayList<>();
        for (String row : ROWS) {
            List<String> packages = Arrays.stream(row.split(" ", -1))
                    .map(name -> name.equals(".") ? "dev.qfid" : "dev.qfid." + name)
                    .toList();
            for (String name : packages) {
                String[] allowed =
                        Stream.concat(above.stream(), Stream.of(name)).toArray(String[]::new);
                classes()
                        .that()
                        .resideInAPackage(name)
                        .should()
                        .onlyDependOnClassesThat(JavaClass.Predicates.resideOutsideOfPackage("dev.qfid..")
                                .or(JavaClass.Predicates.resideInAnyPackage(allowed)))
                        .check(product);
            }
            above.addAll(packages);
        }
        assertThat(product.stream().map(JavaClass::getPackageName)).isSubsetOf(above);
    }
}
