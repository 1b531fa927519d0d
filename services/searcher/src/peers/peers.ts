import { randomUUID } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { createSecureContext } from 'node:tls';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import {
  type GrpcClient,
  holdsShard,
  loadGrpcClient,
  LOGGER,
  type Logger,
  Metrics,
  printAddress,
  readAuthorities,
  SETTINGS,
  type Settings,
} from '@skerry/service';
import { Peer } from './peer.js';

type Name = NonNullable<Settings['peers']>[number];

/** The other searchers: every address of every name in `--peers`, looked up and probed at each poll. */
@Injectable()
export class Peers implements OnApplicationBootstrap, OnModuleDestroy {
  /** This process, as it describes itself to others. */
  readonly instance = randomUUID();
  readonly requests;
  private readonly byAddress = new Map<string, Peer>();
  private readonly addressesOf = new Map<Name, string[]>();
  private readonly unresolved = new Set<string>();
  private connect?: (address: string) => GrpcClient;
  private resolving?: Promise<void>;
  private timer?: NodeJS.Timeout;
  private isStopped = false;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
    @Inject(Metrics) metrics: Metrics,
  ) {
    this.requests = metrics.counter('peer_requests_total', 'Calls to other searchers.', ['outcome']);
    for (const outcome of ['answered', 'failed']) this.requests.inc({ outcome }, 0);
    metrics.gauge('peers', 'Other searchers that this one knows of.', ['state'], (gauge) => {
      gauge.set({ state: 'up' }, this.up().length);
      gauge.set({ state: 'down' }, [...this.byAddress.values()].filter(({ state }) => !state).length);
    });
  }

  async onApplicationBootstrap(): Promise<void> {
    const { peers = [], readKey, apiKey, peerTimeoutMs, pollMs, tlsCert } = this.settings;
    if (peers.length === 0) return;
    const Client = await loadGrpcClient();
    // Searchers are set up alike, so one that speaks TLS expects it of the others.
    const context = tlsCert === undefined ? undefined : createSecureContext({ ca: readAuthorities(this.settings) });
    this.connect = (address) => {
      const tls = context && { context, name: this.nameOf(address) };
      return new Client(address, { key: readKey ?? apiKey, silenceMs: peerTimeoutMs, tls });
    };
    this.timer = setInterval(() => void this.refresh(), pollMs);
    void this.refresh();
  }

  onModuleDestroy(): void {
    this.isStopped = true;
    clearInterval(this.timer);
    for (const peer of this.byAddress.values()) peer.close();
  }

  /** The peers that are up and hold the shard. One that is still catching up counts only if there is no other. */
  holdersOf(shard: number): Peer[] {
    const holders = this.up().filter(({ state }) => holdsShard(state!.shards, shard));
    const ready = holders.filter(({ state }) => state!.isReady);
    return ready.length > 0 ? ready : holders;
  }

  /** A sentence for each peer that cannot be asked, which may be why a shard has no holder. */
  faults(): string[] {
    if (!this.connect) return ['This searcher has no --peers.'];
    return [
      ...[...this.unresolved].map((host) => `The name ${host} has no address.`),
      ...[...this.byAddress.values()].flatMap(({ address, fault }) => (fault ? `${address}: ${fault}` : [])),
    ];
  }

  /** Never rejects. A peer that was silent last time is asked too, but is waited for only on request. */
  async refresh({ waitForSilent = false } = {}): Promise<void> {
    await (this.resolving ??= this.resolve().finally(() => (this.resolving = undefined)));
    const probes = [...this.byAddress.values()].map((peer) => ({ isSilent: peer.isSilent, done: peer.probe() }));
    await Promise.all(probes.filter(({ isSilent }) => waitForSilent || !isSilent).map(({ done }) => done));
  }

  /** The name in `--peers` that led to an address, which is what the certificate there has to show. */
  private nameOf(address: string): string {
    return [...this.addressesOf].find(([, addresses]) => addresses.includes(address))?.[0].host ?? address;
  }

  /** Each other process once, however many addresses lead to it. */
  private up(): Peer[] {
    const byInstance = new Map<string, Peer>();
    for (const peer of this.byAddress.values()) if (peer.state) byInstance.set(peer.state.instance, peer);
    byInstance.delete(this.instance);
    return [...byInstance.values()];
  }

  private async resolve(): Promise<void> {
    const { connect, log } = this;
    const { peers: names = [], peerTimeoutMs: timeoutMs } = this.settings;
    await Promise.all(names.map((name) => this.lookUp(name)));
    if (!connect || this.isStopped) return;

    const addresses = new Set([...this.addressesOf.values()].flat());
    for (const [address, peer] of this.byAddress) {
      if (addresses.delete(address)) continue;
      peer.close();
      this.byAddress.delete(address);
    }
    for (const address of addresses) this.byAddress.set(address, new Peer(address, { connect, timeoutMs, log }));
  }

  /** After a failure the name keeps its last addresses, since peers outlive a fault in DNS. */
  private async lookUp(name: Name): Promise<void> {
    try {
      const found = await lookup(name.host, { all: true });
      this.addressesOf.set(
        name,
        found.map(({ address }) => printAddress({ host: address, port: name.port })),
      );
      this.unresolved.delete(name.host);
    } catch (err) {
      if (!this.unresolved.has(name.host)) this.log.warn({ err }, `Cannot look up the peers at ${name.host}.`);
      this.unresolved.add(name.host);
    }
  }
}
