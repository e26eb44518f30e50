import { randomUUID, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';

const deriveKey = promisify<string, string, number, Buffer>(scrypt);

/** Returns `salt:key`. */
export async function hashPassword(password: string, salt: string = randomUUID()): Promise<string> {
  return `${salt}:${(await deriveKey(password, salt, 32)).toString('hex')}`;
}

export async function passwordMatches(password: string, hash: string): Promise<boolean> {
  const [salt] = hash.split(':');
  return timingSafeEqual(Buffer.from(await hashPassword(password, salt)), Buffer.from(hash));
}
