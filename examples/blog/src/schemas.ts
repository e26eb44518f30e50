import { z } from 'zod';

// A schema can do what a type cannot, such as trimming. The other bodies are types, in requests.ts.
export const NewPost = z.object({
  title: z.string().trim().min(1),
  body: z.string().default(''),
});

export type NewPost = z.infer<typeof NewPost>;
