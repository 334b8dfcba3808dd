OPENQASM 2.0; include "qelib1.inc"; qreg q[3];
u3(2.6, 0.4, 0) q[0]; u3(0.9, 1.3, 0) q[1]; cx q[0], q[1]; u3(0.5, 2.1, 0.3) q[2]; cx q[1], q[2]; t q[2];
