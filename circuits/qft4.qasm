// The Fourier transform of (|1> + |11>)/sqrt(2), with qubit 0 as the lowest input bit and no final swaps.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[4];
x q[0];
h q[1];
cx q[1], q[3];
h q[3];
cu1(pi/2) q[2], q[3];
cu1(pi/4) q[1], q[3];
cu1(pi/8) q[0], q[3];
h q[2];
cu1(pi/2) q[1], q[2];
cu1(pi/4) q[0], q[2];
h q[1];
cu1(pi/2) q[0], q[1];
h q[0];
