package dev.qfid;

import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.export.Exporter;
import dev.qfid.export.Manifest;
import dev.qfid.protocol.Experiment;
import dev.qfid.provider.Settings;
import dev.qfid.run.Pricing;
import dev.qfid.run.Providers;
import dev.qfid.support.Durable;
import dev.qfid.support.Workers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;

/** What a party's circuits would cost on a profile's device, judged from a sample and with no call to its provider. */
record ListPrice(long twoQubitGates, OptionalDouble dollars) {
    /** For {@code rounds} that are like those of the sample. */
    static ListPrice of(Inputs inputs, Experiment sample, long rounds) {
        Device device = Objects.requireNonNull(inputs.compiler()).device();
        long gates = mostTwoQubitGates(sample);
        // IonQ lists no price of its own, and its machines cost far more through Braket.
        String backend = device.gates() == NativeGates.RZ_SX_X_CZ ? "ibm:device" : "braket:" + device.name();
        if (device.gates() == NativeGates.U3_CX
                || device.gates() == NativeGates.GPI_GPI2_ZZ
                || !Providers.isListed(backend)) {
            inputs.note("there is no list price for " + device.name()
                    + "; with an account, 'qfid estimate --dry-run' asks the provider");
            return new ListPrice(gates, OptionalDouble.empty());
        }
        Settings none = new Settings(Map.of(), Map.of());
        Pricing pricing = new Pricing(sample.party(), backend, Providers.named(backend, none, true), none);
        try {
            Path scratch = Files.createTempDirectory("qfid-plan");
            try {
                Manifest written = new Compiling(inputs)
                        .sample(sample, new Exporter(pricing.provider().format(), true, device), scratch);
                return new ListPrice(
                        gates,
                        pricing.forecast(written, rounds * written.entries().size() / sample.rounds())
                                .dollars());
            } finally {
                Durable.delete(scratch);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static long mostTwoQubitGates(Experiment sample) {
        AtomicLong most = new AtomicLong();
        sample.mapTasks(
                new Workers(1),
                tasks -> tasks,
                tasks -> tasks.forEach(task -> most.accumulateAndGet(
                        task.job().circuit().get().body().counts().twoQubit(), Math::max)));
        return most.get();
    }
}
