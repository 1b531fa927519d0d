import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { problemOf } from '@skerry/api';
import type { Settings } from '@skerry/service';
import { isStoreError, Store } from '@skerry/store';
import { flipBit } from '../../libs/store/src/testing/damage.js';
import { Model } from './model.js';
import { Network } from './network.js';
import { type Get, type Role, startService } from './services.js';
import { SimulatedQueue } from './simulated-queue.js';
import { type Contents, SimulatedStore } from './simulated-store.js';
import { Actor, MINUTE, SECOND, type World } from './world.js';

/** What a process may tell a client or its log, on a store that has no damage. */
const EXPECTED = [
  ...['unavailable', 'timeout', 'overloaded', 'upload-expired'],
  ...['index-not-found', 'snapshot-not-found', 'generation-gone'],
  // A write has made the index, with one shard, before the request that asks for several.
  'invalid-schema',
];

export interface Member {
  readonly role: Role;
  readonly directory: string;
  actor: Actor;
  /** Absent while it starts. */
  get?: Get;
}

/** Processes on one simulated store and one simulated queue. One that is killed starts again. */
export class SimulatedCluster {
  readonly contents: Contents = new Map();
  readonly members: Member[] = [];
  readonly model: Model;
  readonly network: Network;
  readonly queue: SimulatedQueue;
  readonly #objects: SimulatedStore;
  /** The most by which a process's clock is wrong. */
  readonly skewMs: number;

  constructor(
    readonly world: World,
    readonly settings: Settings,
    private readonly directory: string,
  ) {
    this.model = new Model(world, this.contents);
    this.network = new Network(world, (actor) => this.crash(actor));
    this.queue = new SimulatedQueue(world, this.network);
    this.#objects = new SimulatedStore(this.contents, this.network, this.model);
    this.skewMs = world.random.pick([0, SECOND, SECOND, 12 * MINUTE]);
  }

  add(role: Role): Member {
    const member = { role, directory: join(this.directory, `${role}-${this.members.length}`) } as Member;
    this.members.push(member);
    this.#start(member, 0);
    return member;
  }

  some(role: Role): Member {
    return this.world.random.pick(this.members.filter((member) => member.role === role));
  }

  /** Sends a request, which runs in the member's process. Undefined if it is refused, or is not answered in a minute. */
  ask<T>(member: Member, what: string, request: (get: Get) => Promise<T>): Promise<T | undefined> {
    const { world } = this;
    return new Promise((resolve) => {
      const answer = (value?: T) => world.after(1, world.outside, () => (stopWaiting(), resolve(value)));
      const stopWaiting = world.after(MINUTE, world.outside, () => resolve(undefined));
      world.after(1, member.actor, () => {
        world.note(what);
        if (!member.get) return answer();
        return request(member.get).then(answer, (error) => (this.#expect(error), answer()));
      });
    });
  }

  crash(actor: Actor): void {
    const member = this.members.find((each) => each.actor === actor);
    if (!member || actor.isDead) return;
    const { random } = this.world;
    this.world.count(`processes killed: ${member.role}`);
    this.#checkGenerations(member);
    actor.kill();
    if (random.chance(0.3)) rmSync(member.directory, { recursive: true, force: true });
    this.#start(member, random.chance(0.8) ? random.integer(1, SECOND) : this.network.longTime());
  }

  damageCache({ directory }: Member): void {
    const { random } = this.world;
    const cache = join(directory, 'cache');
    const names = existsSync(cache) ? readdirSync(cache, { recursive: true, encoding: 'utf8' }) : [];
    for (const name of names.filter((name) => name.endsWith('.seg')).sort()) {
      if (random.chance(0.5)) continue;
      const path = join(cache, name);
      const bytes = readFileSync(path);
      const place = random.integer(0, bytes.length - 1);
      if (random.chance(0.2)) rmSync(path);
      else writeFileSync(path, random.chance(0.5) ? flipBit(bytes, place) : bytes.subarray(0, place));
      this.world.count('cached files damaged');
    }
  }

  /** Holds the generations that each process believes in to those that were committed. */
  checkGenerations(): void {
    for (const member of this.members) this.#checkGenerations(member);
  }

  stop(): void {
    for (const { actor } of this.members) actor.kill();
    rmSync(this.directory, { recursive: true, force: true });
  }

  #checkGenerations({ get }: Member): void {
    const store = get?.(Store);
    for (const { uid } of this.model.alive()) {
      if (store?.catalog.cachedByUid(uid)) this.model.believed(uid, store.index({ uid }).manifests.current);
    }
  }

  #start(member: Member, delayMs: number): void {
    const { world, settings } = this;
    const { role, directory } = member;
    const actor = new Actor(
      directory.slice(this.directory.length + 1),
      world.random.integer(-this.skewMs, this.skewMs),
    );
    Object.assign(member, { actor, get: undefined });
    const client = this.queue.clientFor(actor);
    const publish = (notice) => (this.#checkGenerations(member), client.publish(notice));
    const warn = (error: unknown) => {
      // The engine's word for a damaged file, which here can only be a cached one that is then fetched again.
      if (/ENOENT|damaged|format/.test(String(error)) && String(error).includes(directory)) {
        return world.count('cached files fetched again');
      }
      this.#expect(error);
    };
    const surroundings = { world, objects: this.#objects, queue: { ...client, publish }, directory, settings, warn };
    world.after(delayMs, actor, async () => {
      try {
        member.get = await startService(role, surroundings);
      } catch (error) {
        if (!isStoreError(error, 'unavailable')) throw error;
        this.#start(member, SECOND);
      }
    });
  }

  #expect(error: unknown): void {
    const { code } = problemOf(error);
    if (EXPECTED.includes(code)) this.world.count(`errors: ${code}`);
    else this.world.fail(error);
  }
}
