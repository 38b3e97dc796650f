// An example that names a dataset which is not installed must fail its test, and not download it.
const fetchAnywhere = globalThis.fetch;
globalThis.fetch = async (address, options) => {
  if (new URL(address).hostname === "127.0.0.1") return fetchAnywhere(address, options);
  throw new Error(`tests download nothing, but ${address} was asked for`);
};
