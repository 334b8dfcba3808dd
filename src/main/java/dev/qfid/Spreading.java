package dev.qfid;

import dev.qfid.api.Cloud;
import dev.qfid.run.Cluster;
import dev.qfid.run.Item;
import dev.qfid.run.Partitions;
import dev.qfid.run.RunFolder;
import dev.qfid.spark.SparkCluster;
import dev.qfid.support.Durable;
import dev.qfid.support.InvalidInputException;
import dev.qfid.support.Text;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** Does the stages of a kept run, here or on a cluster, and keeps what is finished in the run's folder. */
record Spreading(RunFolder folder, Options options) {
    /** Spark, if this process was started under it. */
    static Cluster spark() {
        try {
            Class.forName("org.apache.spark.SparkContext", false, Spreading.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new InvalidInputException("Spark is not on the class path; start this program with spark-submit", e);
        }
        return new SparkCluster();
    }

    Partitions complete(Stage stage, Running running, int rounds, long copies, Iterator<Item> items) {
        return complete(
                folder.partitions(Text.label(stage), rounds),
                stage.task,
                items,
                () -> new Shipped(stage, folder.portableFiles(), rounds, copies),
                () -> stage.work(running, rounds, copies));
    }

    /** {@code local} is what the recipe would prepare, from what this process has set up already. */
    Partitions complete(
            Partitions partitions,
            String task,
            Iterator<Item> items,
            Supplier<Cluster.Recipe> recipe,
            Supplier<Function<Item, String>> local) {
        IntConsumer progress = done -> options.listener.progress(task, done, partitions.total());
        progress.accept(0);
        if (options.cluster == null) {
            partitions.complete(items, local.get(), options.workers, progress);
        } else {
            partitions.complete(items, recipe.get(), options.cluster, progress);
        }
        return partitions;
    }

    /** A stage with the run's record and inputs, for a machine that cannot see the folder. */
    private record Shipped(Stage stage, Map<String, String> files, int rounds, long copies) implements Cluster.Recipe {
        @Override
        public Function<Item, String> prepare(int threads) {
            RunFolder copy = RunFolder.temporary(files);
            try {
                Inputs inputs = new Inputs(
                        RunRecord.read(copy, Cloud.DEFAULT).threads(threads).listener(note -> {}).options);
                inputs.readCircuitsAndDevice();
                return stage.work(new Running(inputs), rounds, copies);
            } finally {
                Durable.delete(copy.path());
            }
        }
    }
}
