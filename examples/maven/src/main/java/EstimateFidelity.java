import dev.qfid.Qfid;
import dev.qfid.api.Estimate;
import dev.qfid.api.Noise;
import java.nio.file.Path;

/** The main job through the Java API. It runs in qfid's own folder, where the circuit is. */
public final class EstimateFidelity {
    public static void main(String[] args) {
        Estimate estimate = Qfid.of(Path.of("circuits/ghz3.qasm"))
                .noise(Noise.z(0.1))
                .seed(7)
                .estimate();
        System.out.println("Fidelity " + estimate.fidelity());
        System.out.println("95% interval " + estimate.low() + " to " + estimate.high());
        System.out.println("True fidelity " + estimate.trueFidelity().orElseThrow());
    }
}
