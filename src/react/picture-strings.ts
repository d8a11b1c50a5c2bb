const pictureStrings = {
  pictureChoose: 'Choose a picture',
  pictureReplace: 'Replace',
  pictureRemove: 'Remove',
  pictureNone: 'No picture',
  pictureHint: (limit: string) => `Drop or paste one here, up to ${limit}`,
  pictureTooLarge: (name: string, size: string, limit: string) =>
    `${name} is ${size}, and the most is ${limit}`,
  pictureWrongKind: (name: string) => `${name} is not a PNG, JPEG, GIF, WebP, AVIF, BMP or SVG picture`,
  pictureUnreadable: (name: string) => `${name} could not be read`,
  pictureRowGone: (name: string) => `${name} was not taken, because its row has been removed`,
  pictureNotShown: (size: string) => `${size} that cannot be shown as a picture`,
  pictureRetry: 'Try again',
}

export type PictureStrings = typeof pictureStrings

/** Only `PictureBox` loads these, so they are optional among the `Strings`. */
export const defaultPictureStrings: Readonly<PictureStrings> = { ...pictureStrings }
