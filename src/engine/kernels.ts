// The typed door to assembly/: a function for each kernel, which loads that kernel's part of the module at first use.
export * from './generated/kernels.js';
