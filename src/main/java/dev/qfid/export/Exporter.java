package dev.qfid.export;

import dev.qfid.api.Format;
import dev.qfid.circuit.Circuit;
import dev.qfid.qasm.QasmWriter;
import dev.qfid.qasm.Syntax;
import dev.qfid.support.RepeatedText;

/** Writes circuits in one format. */
public record Exporter(Format format, boolean flat) {
    public String extension() {
        return ".qasm";
    }

    public RepeatedText text(Circuit circuit) {
        return QasmWriter.write(circuit, format == Format.QASM2 ? new Syntax.Qasm2() : new Syntax.Qasm3(), flat);
    }
}
