import { type ChildProcess, spawn } from 'node:child_process';
import { randomInt, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { parse, stringify } from 'yaml';
import type { S3Server } from '../../../tools/test-servers/index.js';
import { freePorts } from '../../../tools/test-servers/ports.js';
import { Command } from '../command.js';
import { Scratch } from '../scratch.js';
import { type ComposeService, mountedAt } from './compose-file.js';
import { IMAGE_VARIABLES } from './settings.js';

/** Fails if there is nothing to replace, since the program would then reach for something that is not the test's. */
function replaced(text: string, from: string, to: string): string {
  if (!text.includes(from)) throw new Error(`Expected "${from}" in: ${text}`);
  return text.replaceAll(from, to);
}

/**
 * The compose file's services as local processes, from its own commands, variables and mounted files. Only places
 * change: each container is a loopback address, dnsmasq stands for Docker's DNS, and the tests' S3 server for its own.
 */
export class ComposeCluster {
  /** The processes of ingest, the indexer and the searcher. */
  readonly members: { service: string; address: string; command: Command }[] = [];
  readonly scratch = new Scratch();
  readonly #network = `127.${randomInt(1, 255)}.${randomInt(256)}`;
  readonly #prefix = randomUUID();
  readonly #children: ChildProcess[] = [];

  constructor(private readonly services: Record<string, ComposeService>) {}

  addressesOf(service: string): string[] {
    const first = 10 * (Object.keys(this.services).indexOf(service) + 1);
    const length = this.services[service].deploy?.replicas ?? 1;
    return Array.from({ length }, (_, replica) => `${this.#network}.${first + replica}`);
  }

  /** The container's side of one of a service's published ports. */
  published(service: string, nth = 0): string {
    return `${this.addressesOf(service)[0]}:${parseInt(this.services[service].ports![nth].split(':').at(-1)!)}`;
  }

  async start(s3: S3Server): Promise<void> {
    const redis = await this.#startRedis();
    for (const [name, service] of Object.entries(this.services)) if (service.build) this.#startSkerry(name, redis, s3);
    await Promise.all(this.members.map(({ command }) => command.printed(/running at/)));
    await Promise.all([this.#startGateway(), this.#startPrometheus()]);
  }

  async stop(): Promise<void> {
    const children = [...this.#children, ...this.members.map(({ command }) => command.child)];
    const running = children.filter((child) => child.kill('SIGKILL'));
    await Promise.all(running.map((child) => once(child, 'exit')));
    this.scratch.remove();
  }

  /** Resolves once the program has printed `ready`. */
  #run([program, ...args]: string[], ready: string, variables: Record<string, string> = {}): Promise<void> {
    const env = { PATH: `${process.env.PATH}:/usr/sbin`, ...variables };
    const child = spawn(program, args, { cwd: this.scratch.root, env });
    this.#children.push(child);
    return new Promise((resolve, reject) => {
      let printed = '';
      const read = (text: Buffer) => {
        if ((printed += text).includes(ready)) resolve();
      };
      for (const stream of [child.stdout, child.stderr]) stream.on('data', read);
      child.on('error', reject).on('close', () => reject(new Error(`${program} ended:\n${printed}`)));
    });
  }

  async #startRedis(): Promise<string> {
    const port = await freePorts();
    await this.#run([...this.services.redis.command, '--bind', '127.0.0.1', '--port', `${port}`], 'Ready to accept');
    return `127.0.0.1:${port}`;
  }

  #startSkerry(name: string, redis: string, { endpoint, credentials }: S3Server): void {
    const service = this.services[name];
    const given = { ...IMAGE_VARIABLES, ...service.environment, PATH: process.env.PATH! };
    const args = service.command.map((word) => (word.startsWith('/') ? mountedAt(service, word) : word));
    for (const address of this.addressesOf(name)) {
      const env = {
        ...given,
        SKERRY_HOST: replaced(given.SKERRY_HOST, '0.0.0.0', address),
        SKERRY_DATA: this.scratch.path(address + given.SKERRY_DATA),
        SKERRY_REDIS: replaced(given.SKERRY_REDIS, 'redis:6379', redis),
        SKERRY_STORE: `${given.SKERRY_STORE}/${this.#prefix}`,
        AWS_ENDPOINT_URL_S3: replaced(given.AWS_ENDPOINT_URL_S3, 'http://s3:8333', endpoint),
        AWS_ACCESS_KEY_ID: credentials.accessKeyId,
        AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
        AWS_EC2_METADATA_DISABLED: 'true',
      };
      this.members.push({ service: name, address, command: new Command(args, { env }) });
    }
  }

  async #startGateway(): Promise<void> {
    const port = await freePorts();
    const alone = ['--no-daemon', '--conf-file=/dev/null', '--no-resolv', '--no-hosts'];
    const listening = ['--bind-interfaces', '--listen-address=127.0.0.1', `--port=${port}`];
    const records = this.members.map(({ service, address }) => `--host-record=${service},${address}`);
    await this.#run(['dnsmasq', ...alone, ...listening, ...records], 'started');

    const { gateway } = this.services;
    let config = readFileSync(mountedAt(gateway, '/usr/local/etc/haproxy/haproxy.cfg'), 'utf8');
    config = replaced(config, 'parse-resolv-conf', `nameserver test 127.0.0.1:${port}`);
    config = replaced(config, 'bind :', `bind ${this.addressesOf('gateway')[0]}:`);
    const command = ['haproxy', '-db', '-f', this.scratch.write('haproxy.cfg', config)];
    await this.#run(command, 'searchers-grpc/searcher2 administratively READY', gateway.environment);
  }

  async #startPrometheus(): Promise<void> {
    const { prometheus } = this.services;
    const place = (text: string) =>
      text.replace(/(?<=^|[ =])(\/etc)?\/prometheus/gm, (path) => this.scratch.root + path);
    this.scratch.folder('prometheus');
    cpSync(mountedAt(prometheus, '/etc/prometheus'), place('/etc/prometheus'), { recursive: true });

    // Prometheus asks only the system's resolver, so it is given what the discovery would have found.
    const config = parse(place(readFileSync(place('/etc/prometheus/prometheus.yml'), 'utf8')));
    config.scrape_configs = config.scrape_configs.map(({ dns_sd_configs: [{ names, port }], ...job }) => ({
      ...job,
      static_configs: names.map((name: string) => ({
        targets: this.addressesOf(name).map((address) => `${address}:${port}`),
        labels: { __meta_dns_name: name },
      })),
    }));
    this.scratch.write('etc/prometheus/prometheus.yml', stringify(config));

    const words = [...prometheus.entrypoint!, ...prometheus.command].map(place).join('\n');
    const command = replaced(words, '0.0.0.0', this.addressesOf('prometheus')[0]).split('\n');
    await this.#run(command, 'Server is ready', prometheus.environment);
  }
}
