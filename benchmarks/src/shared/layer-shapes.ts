/** A convolution of square images, and the network that it is taken from. */
export type ConvolutionShape = readonly [
  network: string,
  batch: number,
  side: number,
  channels: number,
  filters: number,
  kernel: number,
  stride?: number,
  groups?: number,
];

/** Convolutions of well-known networks, at batches from 1 to 32. */
export const CONVOLUTIONS: readonly ConvolutionShape[] = [
  ["ResNet-18", 4, 224, 3, 64, 7, 2],
  ["ResNet-18", 1, 56, 64, 64, 3],
  ["ResNet-18", 8, 56, 64, 128, 3, 2],
  ["ResNet-18", 8, 56, 64, 128, 1, 2],
  ["ResNet-18", 8, 28, 128, 128, 3],
  ["ResNet-18", 16, 14, 256, 256, 3],
  ["ResNet-18", 32, 4, 256, 256, 3],
  ["ResNet-18", 8, 14, 256, 512, 3, 2],
  ["ResNet-18", 1, 7, 512, 512, 3],
  ["ResNet-18", 8, 7, 512, 512, 3],
  ["ResNet-50", 4, 56, 64, 256, 1],
  ["ResNet-50", 8, 28, 512, 128, 1],
  ["ResNet-50", 2, 28, 256, 256, 3, 2],
  ["ResNet-50", 16, 14, 1024, 256, 1],
  ["ResNet-50", 4, 14, 1024, 2048, 1, 2],
  ["ResNet-50", 8, 7, 512, 2048, 1],
  ["ResNet-50", 1, 7, 2048, 512, 1],
  ["MobileNetV2", 8, 224, 3, 32, 3, 2],
  ["MobileNetV2", 4, 112, 16, 96, 1],
  ["MobileNetV2", 4, 112, 96, 96, 3, 2, 96],
  ["MobileNetV2", 8, 56, 144, 144, 3, 1, 144],
  ["MobileNetV2", 8, 56, 144, 24, 1],
  ["MobileNetV2", 16, 14, 64, 384, 1],
  ["MobileNetV2", 16, 14, 384, 384, 3, 1, 384],
  ["MobileNetV2", 32, 7, 960, 960, 3, 1, 960],
  ["MobileNetV2", 32, 7, 960, 160, 1],
  ["ConvNeXt", 8, 224, 3, 96, 4, 4],
  ["ConvNeXt", 4, 56, 96, 96, 7, 1, 96],
  ["ConvNeXt", 4, 56, 96, 192, 2, 2],
  ["ConvNeXt", 8, 14, 384, 384, 7, 1, 384],
  ["U-Net", 1, 128, 128, 64, 3],
  ["U-Net", 2, 32, 512, 256, 3],
  ["U-Net", 1, 16, 512, 1024, 3],
];

/** Dense layers of transformers. */
export const DENSE_LAYERS: readonly (readonly [network: string, tokens: number, inputs: number, outputs: number])[] = [
  ["GPT", 1024, 192, 768],
  ["BERT", 128, 768, 768],
  ["BERT", 512, 3072, 768],
  ["ViT", 197, 768, 2304],
];
