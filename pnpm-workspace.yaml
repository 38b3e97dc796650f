packages:
  - packages/*
  - native
  - docs/generator
  - cuda
  - cuda/test
  - examples
  - benchmarks
  - scripts
  - test-support

# The binaries of nodejs-polars, which the tests of @x/coola use, run on Node 20 but declare Node 22,
# and pnpm skips an optional dependency whose `engines` do not match.
nodeVersion: 22.12.0

# These work without their install scripts.
ignoredBuiltDependencies:
  - esbuild
  - onnxruntime-node
  - protobufjs
  - sharp

# npm reads the root's package.json when it installs from a git URL, and does not know `workspace:`.
packageExtensions:
  x:
    dependencies:
      "@x/test-support": workspace:*
