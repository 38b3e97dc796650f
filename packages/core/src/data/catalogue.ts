import { CIFAR_CLASSES } from "./cifar.js";

/** A public dataset that is known by name. */
export interface NamedDataset {
  name: string;
  format: "idx" | "cifar";
  /** The folder under `root` or the cache that its files go in. For IDX files it is torchvision's too. */
  folder: string;
  /** Where a Debian package installs it. */
  systemFolder?: string;
  /** Where its files are downloaded from. */
  address: string;
  /** The SHA-256 of each file to download. */
  checksums: Readonly<Record<string, string>>;
  classes: readonly string[];
}

/** The datasets that `loadDataset` knows by name. */
export const CATALOGUE: readonly NamedDataset[] = [
  {
    name: "MNIST",
    format: "idx",
    folder: "MNIST/raw",
    address: "https://ossci-datasets.s3.amazonaws.com/mnist/",
    checksums: {
      "train-images-idx3-ubyte.gz": "440fcabf73cc546fa21475e81ea370265605f56be210a4024d2ca8f203523609",
      "train-labels-idx1-ubyte.gz": "3552534a0a558bbed6aed32b30c495cca23d567ec52cac8be1a0730e8010255c",
      "t10k-images-idx3-ubyte.gz": "8d422c7b0a1c1c79245a5bcf07fe86e33eeafee792b84584aec276f5a2dbc4e6",
      "t10k-labels-idx1-ubyte.gz": "f7ae60f92e00ec6debd23a6088c31dbd2371eca3ffa0defaefb259924204aec6",
    },
    classes: [..."0123456789"],
  },
  {
    name: "FashionMNIST",
    format: "idx",
    folder: "FashionMNIST/raw",
    systemFolder: "/usr/share/datasets/fashion-mnist",
    address: "http://fashion-mnist.s3-website.eu-central-1.amazonaws.com/",
    checksums: {
      "train-images-idx3-ubyte.gz": "3aede38d61863908ad78613f6a32ed271626dd12800ba2636569512369268a84",
      "train-labels-idx1-ubyte.gz": "a04f17134ac03560a47e3764e11b92fc97de4d1bfaf8ba1a3aa29af54cc90845",
      "t10k-images-idx3-ubyte.gz": "346e55b948d973a97e58d2351dde16a484bd415d4595297633bb08f03db6a073",
      "t10k-labels-idx1-ubyte.gz": "67da17c76eaffca5446c3361aaab5c3cd6d1c2608764d35dfb1850b086bf8dd5",
    },
    classes: ["T-shirt/top", "Trouser", "Pullover", "Dress", "Coat", "Sandal", "Shirt", "Sneaker", "Bag", "Ankle boot"],
  },
  {
    name: "CIFAR10",
    format: "cifar",
    folder: "cifar-10-batches-bin",
    address: "https://www.cs.toronto.edu/~kriz/",
    checksums: { "cifar-10-binary.tar.gz": "c4a38c50a1bc5f3a1c5537f2155ab9d68f9f25eb1ed8d9ddda3db29a59bca1dd" },
    classes: CIFAR_CLASSES,
  },
];

/** The dataset of this name, in any letter case and with or without a hyphen. */
export function findNamed(name: string): NamedDataset | undefined {
  const folded = name.toLowerCase().replace(/[-_]/g, "");
  return CATALOGUE.find((dataset) => dataset.name.toLowerCase() === folded);
}
