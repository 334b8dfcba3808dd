package dev.qfid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class ChartFilesTest {
    private static final String NAME = "</title><script>a & b</script> $1";

    @TempDir
    Path folder;

    @Tag("full")
    @Test
    void aPooledRunsChartsAreWrittenWithUsersTextAsText() throws Exception {
        Path profile = Files.writeString(
                folder.resolve("mine.json"),
                Files.readString(Path.of("backends/iqm_garnet.json")).replace("\"iqm_garnet\"", '"' + NAME + '"'));
        Path run = folder.resolve("run");
        Cli.run(
                        "estimate circuits/random4.qasm --block-size 2 --no-control-variate -N 40 --shots 20 --seed 1"
                                + " --device % --out % --json",
                        profile, run)
                .json();
        Path charts = folder.resolve("charts");
        assertThat(Cli.run("report % --svg % --json", run, charts)
                        .json()
                        .get("charts")
                        .texts())
                .map(file -> Path.of(file).getFileName().toString())
                .containsExactly("convergence.svg", "spread.svg", "local-qubits.svg", "local.svg", "bob-qubits.svg");
        assertThat(run.resolve("report.html")).doesNotExist();

        Document map = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(charts.resolve("local-qubits.svg").toFile());
        assertThat(map.getElementsByTagName("title").item(0).getTextContent()).endsWith(NAME);
        assertThat(map.getElementsByTagName("script").getLength()).isZero();
        // A label for each of Garnet's qubits, and the legend.
        assertThat(map.getElementsByTagName("text").getLength()).isBetween(21, 22);

        assertThat(Cli.run("report % --svg %", run, charts).err()).contains("is not empty", "--force");
        Cli.run("report % --json", run).json();
        assertThat(Files.readString(run.resolve("report.html")))
                .contains("Qubits of the device", "--no-control-variate");
    }
}
