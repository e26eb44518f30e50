/** The methods of a multer instance that make middleware. */
export const UPLOAD_METHODS = ['single', 'array', 'fields', 'any', 'none'];

/** A call such as `upload.single('avatar')`, which makes middleware that reads a multipart form. */
export interface UploadCall {
  /** The name that it starts from: `upload`, or `multer` in `multer().single('avatar')`. */
  on: string;
  method: string;
  /** The names of the fields with files, as far as they are written as text. */
  fields: string[];
}
