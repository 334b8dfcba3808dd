package dev.qfid.backend;

import dev.qfid.circuit.Circuit;
import java.math.BigInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** One circuit to run. It also knows the closed form of its outcomes, for backends that run no gates. */
public record Job(Supplier<Circuit> circuit, Function<RandomGenerator, Supplier<BigInteger>> closedForm) {}
