package dev.qfid.paper;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.stat.regression.SimpleRegression;

/** α·d^β for d = 2^n, by least squares in the logarithms. */
record PowerLaw(double alpha, double beta) {
    static PowerLaw fitted(List<Integer> qubits, IntToDoubleFunction value) {
        SimpleRegression line = new SimpleRegression();
        qubits.forEach(n -> line.addData(n * Math.log(2), Math.log(value.applyAsDouble(n))));
        return new PowerLaw(Math.exp(line.getIntercept()), line.getSlope());
    }

    double at(int qubits) {
        return alpha * Math.pow(2, beta * qubits);
    }
}
