package dev.qfid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.qfid.support.Durable;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The API's signatures are kept in a file, so that a change to them is seen, and made on purpose. */
class ApiTest {
    private static final Path KEPT = Path.of("src/test/api.txt");

    private final List<String> signatures = Stream.of("dev.qfid", "dev.qfid.api")
            .flatMap(ApiTest::classesOf)
            .filter(ApiTest::isVisible)
            .flatMap(type -> Stream.of(
                            Stream.of(type.getName() + " implements "
                                    + Arrays.stream(type.getInterfaces())
                                            .map(Class::getName)
                                            .toList()),
                            Arrays.stream(type.getConstructors()).map(constructor -> constructor.toGenericString()),
                            Arrays.stream(type.getFields()).map(field -> field.toGenericString()),
                            Arrays.stream(type.getDeclaredMethods())
                                    .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
                                    .filter(method ->
                                            !method.getName().matches("equals|hashCode|toString|values|valueOf"))
                                    .map(method -> method.toGenericString()))
                    .flatMap(members -> members))
            .map(line -> line.replaceAll("public |java\\.([a-z]+\\.)+", ""))
            .sorted()
            .toList();

    private static Stream<Class<?>> classesOf(String name) {
        return Durable.list(Path.of("src/main/java", name.split("\\."))).stream()
                .map(file -> file.getFileName().toString())
                .filter(file -> file.matches("[A-Z]\\w*\\.java"))
                .flatMap(file ->
                        Arrays.stream(Class.forName(Qfid.class.getModule(), name + "." + file.replace(".java", ""))
                                .getNestMembers()));
    }

    private static boolean isVisible(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && isVisible(type.getEnclosingClass()));
    }

    @Test
    void theApiIsAsKept() throws IOException {
        Path found = Files.write(Path.of("target/api.txt"), signatures);
        assertThat(signatures)
                .as("copy %s to %s if the change is meant; a released line must stay", found, KEPT)
                .isEqualTo(Files.readAllLines(KEPT));
    }

    @Test
    void itNamesNoInternalTypeAndNoLibrarys() {
        assertThat(signatures)
                .isNotEmpty()
                .noneMatch(line -> Pattern.compile("\\b[a-z]\\w*\\.\\w")
                        .matcher(line.replaceAll("dev\\.qfid\\.(api\\.)?(?=[A-Z])", ""))
                        .find());
    }
}
