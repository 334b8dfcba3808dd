package dev.qfid.support;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is worked out once, when first asked for, on whichever thread asks. */
public final class Lazy<T> implements Supplier<T> {
    private final Supplier<T> source;
    private volatile @Nullable T value;

    public Lazy(Supplier<T> source) {
        this.source = source;
    }

    @Override
    public T get() {
        T known = value;
        return known != null ? known : workedOut();
    }

    private synchronized T workedOut() {
        if (value == null) {
            value = source.get();
        }
        return value;
    }
}
