/** The names of image files. Kinds that cannot be read count too, so that they are reported rather than left out without a word. */
export const IMAGE_NAME = /\.(png|jpe?g|jpe|jfif|gif|bmp|webp|tiff?|hei[cf]|avif)$/i;
