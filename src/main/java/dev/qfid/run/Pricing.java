package dev.qfid.run;

import dev.qfid.api.Cloud;
import dev.qfid.api.Quote;
import dev.qfid.export.Manifest;
import dev.qfid.protocol.Party;
import dev.qfid.provider.Batch;
import dev.qfid.provider.Provider;
import dev.qfid.provider.Settings;
import dev.qfid.spec.RunOption;
import dev.qfid.spec.RunSpec;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Packs one party's circuits into jobs, and prices those. */
public record Pricing(Party party, String backend, Provider provider, Settings settings) {
    private static final int MOST_PACKED_FOR_A_FORECAST = 20_000;

    /** For the backend that a run names. Unless it is offline, this refuses without credentials; it sends nothing. */
    public static Pricing of(RunSpec spec, Party party) {
        Cloud cloud = spec.get(RunOption.CLOUD);
        Settings settings = new Settings(cloud.options(), cloud.environment());
        Provider provider = Providers.named(party.backendIn(spec), settings, isOffline(spec));
        if (!isOffline(spec)) {
            provider.requireCredentials();
            provider.cautions().forEach(spec.get(RunOption.LISTENER)::note);
        }
        return new Pricing(party, party.backendIn(spec), provider, settings);
    }

    public static boolean isOffline(RunSpec spec) {
        return spec.get(RunOption.CLOUD).dryRun() && spec.has(RunOption.DEVICE);
    }

    List<Batch> pack(List<Manifest.Entry> circuits, long seed) {
        int most = settings.option("circuits-per-job").map(Integer::parseInt).orElse(Integer.MAX_VALUE);
        return Batch.pack(circuits, seed, load -> load.circuits() <= most && provider.fits(load));
    }

    /** For {@code count} circuits that are like those of a sample. */
    public Quote forecast(Manifest sample, long count) {
        int packed = (int) Math.min(count, MOST_PACKED_FOR_A_FORECAST);
        List<Batch> jobs = pack(
                IntStream.range(0, packed)
                        .mapToObj(i -> sample.entries().get(i % sample.entries().size()))
                        .toList(),
                0);
        return quote(jobs, provider.price(jobs), (double) count / packed);
    }

    Quote quote(List<Batch> jobs, Provider.Price price, double scale) {
        return new Quote(
                party.label(),
                backend,
                (long) Math.ceil(scale * jobs.size()),
                Math.round(scale
                        * jobs.stream().mapToInt(job -> job.circuits().size()).sum()),
                Math.round(scale
                        * jobs.stream()
                                .mapToDouble(job ->
                                        (double) job.shots() * job.circuits().size())
                                .sum()),
                known(scale
                        * price.dollars().stream()
                                .mapToDouble(Double::doubleValue)
                                .sum()),
                scale == 1 ? price.remarks() : List.of());
    }

    static OptionalDouble known(double dollars) {
        return Double.isNaN(dollars) ? OptionalDouble.empty() : OptionalDouble.of(dollars);
    }
}
