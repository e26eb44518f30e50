import { unique } from '../../base/collections.js';
import { express } from './express.js';
import { fastify } from './fastify.js';
import type { BodyType, Framework, Members, Requirement } from './framework.js';
import { hono } from './hono.js';
import { koa } from './koa.js';

/** Each key is the package by which a project's framework is detected. */
const BY_NAME = { express, fastify, koa, hono };

export type FrameworkName = keyof typeof BY_NAME;

/** The built-in targets, such as `express4` and `hono`. */
export type TargetName = {
  [Name in FrameworkName]: keyof (typeof BY_NAME)[Name]['targets'];
}[FrameworkName];

export const FRAMEWORKS: Record<FrameworkName, Framework> = BY_NAME;
export const FRAMEWORK_NAMES = Object.keys(BY_NAME) as FrameworkName[];

/** What `--target` takes: each framework's name, followed by those of its targets. */
export const TARGET_CHOICES = unique(
  FRAMEWORK_NAMES.flatMap((name) => [name, ...Object.keys(FRAMEWORKS[name].targets)]),
);

export function isFrameworkName(name: string): name is FrameworkName {
  return Object.hasOwn(BY_NAME, name);
}

/** The framework of a target, such as `express` for `express4`. Undefined for a custom target. */
export function frameworkOf(target: string): FrameworkName | undefined {
  return FRAMEWORK_NAMES.find((name) => Object.hasOwn(FRAMEWORKS[name].targets, target));
}

/** The versions that a target's output is written for. Undefined for a custom target. */
export function requirementOf(target: string): Requirement | undefined {
  const name = frameworkOf(target);
  return name && FRAMEWORKS[name].targets[target];
}

/** One list of members, joined over all frameworks, since handlers are read alike for every target. */
export function membersOf(kind: keyof Members): Set<string> {
  return new Set(
    Object.values(FRAMEWORKS).flatMap(({ members }) => members[kind].match(/\S+/g) ?? []),
  );
}

/** The frameworks' ways to declare a response's body that are of one kind. */
export function bodyTypesIn<In extends BodyType['in']>(kind: In): Extract<BodyType, { in: In }>[] {
  return Object.values(FRAMEWORKS)
    .map(({ bodyType }) => bodyType)
    .filter((each): each is Extract<BodyType, { in: In }> => each.in === kind);
}
