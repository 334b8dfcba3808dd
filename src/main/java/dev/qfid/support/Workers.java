package dev.qfid.support;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Spreads independent items over threads, and hands back their results in order with bounded memory. */
public record Workers(int threads) {
    private static final long BATCH_NANOS = 2_000_000;
    private static final int LARGEST_BATCH = 256;

    public Workers {
        InvalidInputException.inRange("the number of threads", threads, 1, 4096);
    }

    public static Workers allCores() {
        return new Workers(Runtime.getRuntime().availableProcessors());
    }

    /** Applies {@code work} to the indices below {@code count}; {@code sink} runs on the calling thread. */
    public <R> void map(int count, Function<Integer, R> work, Consumer<R> sink) {
        map(IntStream.range(0, count).iterator(), work, sink);
    }

    public <T, R> void map(Iterator<T> items, Function<T, R> work, Consumer<R> sink) {
        if (threads == 1) {
            items.forEachRemaining(item -> sink.accept(work.apply(item)));
            return;
        }
        ExecutorService pool = Executors.newFixedThreadPool(threads, task -> {
            Thread thread = new Thread(task, "qfid-worker");
            thread.setDaemon(true);
            return thread;
        });
        try {
            Deque<Future<Batch<R>>> running = new ArrayDeque<>();
            int batchSize = 1;
            while (items.hasNext() || !running.isEmpty()) {
                while (items.hasNext() && running.size() < 4 * threads) {
                    List<T> batch = new ArrayList<>();
                    while (batch.size() < batchSize && items.hasNext()) {
                        batch.add(items.next());
                    }
                    running.add(pool.submit(() -> run(batch, work)));
                }
                Batch<R> done = await(running.remove());
                done.results().forEach(sink);
                // Quick items travel in batches, or handing them over would cost more than doing them.
                batchSize = (int) Math.max(
                        1, Math.min(LARGEST_BATCH, BATCH_NANOS * done.results().size() / (done.nanos() + 1)));
            }
        } finally {
            pool.shutdownNow();
        }
    }

    private record Batch<R>(List<R> results, long nanos) {}

    private static <T, R> Batch<R> run(List<T> items, Function<T, R> work) {
        long start = System.nanoTime();
        List<R> results = items.stream().map(work).toList();
        return new Batch<>(results, System.nanoTime() - start);
    }

    private static <V> V await(Future<V> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the run was interrupted", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException failure) {
                throw failure;
            }
            if (e.getCause() instanceof Error failure) {
                throw failure;
            }
            throw new IllegalStateException(e);
        }
    }
}
