// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the signatures of binary files hold them

/** What files are mistaken for one another: how each starts, read as Latin-1, and what to tell the user. */
const KINDS = {
  empty: [/^$/, "empty"],
  lfs: [/^version https:\/\/git-lfs/, 'a Git LFS pointer; run "git lfs pull" to get the real file'],
  html: [/^(\xef\xbb\xbf)?\s*<(!doctype html|html|head|body)\b/i, "an HTML page, probably from a failed download"],
  xml: [/^(\xef\xbb\xbf)?\s*<\?xml/, "an XML document, perhaps from a failed download"],
  npy: [/^\x93NUMPY/, "a NumPy .npy file; read it with loadNpy"],
  safetensors: [/^.{4}\0{4}\{["}\s]/s, "a safetensors file; read it with loadSafetensors"],
  gzip: [/^\u001f\x8b\u0008/, "compressed with gzip; decompress it first"],
  torch: [/^PK.{28}[^\0]*\/data\.pkl|^\x80.{1,10}\x8a\nl\xfc\x9cF/s, "a PyTorch file; read it with loadTorch"],
  npz: [/^PK.{28}[^\0]*\.npy/s, "a NumPy .npz archive; read it with loadNpz"],
  zip: [/^PK(\u0003\u0004|\u0005\u0006)/, "a zip archive or an Office document; unpack or export it first"],
  pickle: [/^\x80[\u0002-\u0005]/, "a Python pickle; save its tensors with torch.save or safetensors"],
  png: [/^\x89PNG/, "a PNG image"],
  jpeg: [/^\xff\xd8\xff/, "a JPEG image"],
  otherImage: [
    /^(GIF8[79]a|RIFF.{4}WEBP|.{4}ftyp(avi[fs]|mif1)|II[*+]\0|MM\0[*+])/s,
    "an image; read it with loadImage",
  ],
  unreadImage: [
    /^(.{4}ftyphe[iv]|BM.{4}\0{4})/s,
    "a HEIC or BMP image, which cannot be read; convert it to PNG or JPEG",
  ],
  excel: [/^\xd0\xcf\u0011\xe0/, "an Office document; export it as CSV"],
  hdf5: [/^\x89HDF/, "an HDF5 file"],
  gguf: [/^GGUF.\0/s, "a GGUF file"],
  // The version of the format, and then the producer's name, another field of the header, or the graph.
  onnx: [/^\u0008[\u0003-\u001f][\u0012\u001a"(2:B]/, "an ONNX model; read it with loadOnnx of @x/onnx"],
  parquet: [/^PAR1\u0015/, "a Parquet file"],
} as const;

/** A kind of file that its first bytes give away. */
export type FileKind = keyof typeof KINDS;

/** How many leading bytes `identifyKind` looks at. */
export const SIGNATURE_BYTES = 512;

/** The kind of a file that starts with `head`, if it is a known one. */
export function identifyKind(head: Buffer): FileKind | undefined {
  const text = head.toString("latin1", 0, SIGNATURE_BYTES);
  return (Object.keys(KINDS) as FileKind[]).find((kind) => KINDS[kind][0].test(text));
}

/** The error for a file of `kind` where another was expected. */
export function wrongKind(kind: FileKind): Error {
  return new Error(`the file is ${KINDS[kind][1]}`);
}
