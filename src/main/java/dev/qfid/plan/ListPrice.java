package dev.qfid.plan;

import dev.qfid.backend.Backend;
import dev.qfid.device.Device;
import dev.qfid.device.NativeGates;
import dev.qfid.export.Exporter;
import dev.qfid.protocol.Destination;
import dev.qfid.protocol.Trial;
import dev.qfid.protocol.Workload;
import dev.qfid.provider.Settings;
import dev.qfid.run.Pricing;
import dev.qfid.run.Providers;
import dev.qfid.sampler.CompiledFolder;
import dev.qfid.spec.RunOption;
import dev.qfid.support.Durable;
import dev.qfid.support.LazyList;
import java.util.Map;
import java.util.Optional;

/** What a party's circuits would cost on a profile's device, judged from a few and with no call to its provider. */
final class ListPrice {
    private ListPrice() {}

    /** NaN if there is no list price. */
    static double dollars(Workload workload, LazyList<Trial> few, Destination destination) {
        Device device = destination.device().orElseThrow();
        double dollars = Optional.of(destination.name())
                .filter(Backend::isRemote)
                .or(() -> Providers.listing(device))
                .map(backend -> dollarsAt(backend, workload, few, destination))
                .orElse(Double.NaN);
        if (Double.isNaN(dollars)) {
            destination
                    .messages()
                    .note("there is no list price for " + device.name() + "; "
                            + (device.gates() == NativeGates.GPI_GPI2_ZZ
                                    ? "--bob-backend braket:Forte-1 gives Braket's, and "
                                    : "")
                            + "with an account, 'qfid estimate --dry-run' asks the provider");
        }
        return dollars;
    }

    private static double dollarsAt(String backend, Workload workload, LazyList<Trial> few, Destination destination) {
        Settings offline = new Settings(destination.spec().get(RunOption.CLOUD).options(), Map.of());
        Pricing pricing = new Pricing(workload.party(), backend, Providers.named(backend, offline, true), offline);
        return new CompiledFolder(
                        destination,
                        new Exporter(
                                pricing.provider().format(),
                                true,
                                destination.device().orElseThrow()),
                        Durable.scratchFolder("qfid-plan"))
                .forecast(workload, few, pricing)
                .dollars()
                .orElse(Double.NaN);
    }
}
