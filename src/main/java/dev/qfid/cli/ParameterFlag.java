package dev.qfid.cli;

import dev.qfid.qasm.Parameters;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ObjDoubleConsumer;
import picocli.CommandLine.Option;

final class ParameterFlag {
    @Option(
            names = "--param",
            order = 85,
            paramLabel = "NAME=VALUE",
            description = "Set a parameter that the circuit leaves open, as in theta=0.5 or theta=pi/4. Repeatable.")
    List<String> settings = new ArrayList<>();

    void forEach(ObjDoubleConsumer<String> parameter) {
        Set<String> names = new HashSet<>();
        for (String setting : settings) {
            int equals = setting.indexOf('=');
            if (equals < 1) {
                throw new InvalidInputException("--param takes NAME=VALUE, but is " + Text.quoted(setting));
            }
            String name = setting.substring(0, equals).strip();
            if (!names.add(name)) {
                throw new InvalidInputException("--param sets " + Text.quoted(name) + " twice");
            }
            parameter.accept(
                    name, Parameters.evaluate(setting.substring(equals + 1), "--param " + Text.printable(name)));
        }
    }
}
