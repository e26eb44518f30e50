import { z } from 'zod';

export const NewPost = z.object({
  title: z.string().trim().min(1),
  body: z.string().default(''),
});

export type NewPost = z.infer<typeof NewPost>;
