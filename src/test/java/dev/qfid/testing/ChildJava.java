package dev.qfid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs a class in a JVM of its own, so that a test can set its heap. */
public final class ChildJava {
    private ChildJava() {}

    /** Options for a child that is over before a better compiler or collector would pay. */
    public static List<String> brief(String... more) {
        return Stream.concat(Stream.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"), Stream.of(more))
                .toList();
    }

    /** What it prints on both streams, once it has ended with status 0. It works in {@code folder}. */
    public static String output(Path folder, List<String> options, Class<?> main, List<String> arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(arguments);
        Path output = Files.createTempFile("qfid-child-", ".txt");
        output.toFile().deleteOnExit();
        Process child = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(child.waitFor(5, TimeUnit.MINUTES)).as("it ends").isTrue();
        } finally {
            child.destroyForcibly();
        }
        String printed = Files.readString(output);
        assertThat(child.exitValue()).as(printed).isZero();
        return printed;
    }
}
