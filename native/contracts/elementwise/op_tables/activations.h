// The activations of @x/nn, each with its gradient. Each device includes this list in an X_KERNELS block.
#define X_ADD_ACTIVATION(name, work) X_ADD_OP(name, Floats, work), X_ADD_OP(name##Gradient, Floats, work)

X_ADD_ACTIVATION(hardtanh, 1);
X_ADD_ACTIVATION(leakyRelu, 1);
X_ADD_ACTIVATION(softsign, 2);
X_ADD_ACTIVATION(hardsigmoid, 2);
X_ADD_ACTIVATION(hardswish, 2);
X_ADD_ACTIVATION(elu, 4);
X_ADD_ACTIVATION(celu, 4);
X_ADD_ACTIVATION(silu, 4);
X_ADD_ACTIVATION(geluTanh, 4);
X_ADD_ACTIVATION(gelu, 8);
X_ADD_ACTIVATION(mish, 8);
X_ADD_ACTIVATION(softplus, 8);
X_ADD_ACTIVATION(logSigmoid, 8);
