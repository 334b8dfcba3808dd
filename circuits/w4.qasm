// The W state on 4 qubits: a single 1, equally likely on each.
OPENQASM 2.0;
include "qelib1.inc";
qreg q[4];
x q[0];
ry(-1.0471975511965979) q[1];
cz q[0], q[1];
ry(1.0471975511965979) q[1];
cx q[1], q[0];
ry(-0.9553166181245093) q[2];
cz q[1], q[2];
ry(0.9553166181245093) q[2];
cx q[2], q[1];
ry(-0.7853981633974483) q[3];
cz q[2], q[3];
ry(0.7853981633974483) q[3];
cx q[3], q[2];
