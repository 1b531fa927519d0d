import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { DEPLOY, mountedAt, readComposeFile } from './testing/deploy/compose-file.js';
import { settingsOfContainer } from './testing/deploy/settings.js';

const services = readComposeFile();
const read = (path) => readFileSync(join(DEPLOY, path), 'utf8');
const promtool = (...args) => execFileSync('promtool', args, { cwd: join(DEPLOY, 'prometheus'), encoding: 'utf8' });

it('publishes ports on loopback only', () => {
  expect(Object.values(services).flatMap(({ ports = [] }) => ports)).toEqual([
    '127.0.0.1:8123:8123/tcp',
    '127.0.0.1:50051:50051/tcp',
    '127.0.0.1:3000:3000/tcp',
    '127.0.0.1:9090:9090/tcp',
  ]);
});

it('mounts only what exists, and read-only', () => {
  const mounts = Object.values(services).flatMap(({ volumes = [] }) => volumes.map((volume) => volume.split(':')));
  for (const [source, , mode] of mounts.filter(([source]) => source.startsWith('/'))) {
    expect([existsSync(source), mode], source).toEqual([true, 'ro']);
  }
});

it.each(['ingest', 'indexer', 'searcher'])('lets %s start with no variable set', async (name) => {
  const { build, command, environment, stop_grace_period: grace } = services[name];
  expect(join(build.context, build.dockerfile)).toBe(join(DEPLOY, 'Dockerfile'));
  const settings = await settingsOfContainer(command, environment);
  expect(settings).toMatchObject({ host: '0.0.0.0', noAuth: true, apiKey: undefined, allowedHosts: ['gateway'] });
  expect(parseInt(grace) * 1000).toBeGreaterThan(settings.drainTimeoutMs);

  const { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY } = environment;
  const S3_BUCKET = new URL(settings.store).hostname;
  expect(services.s3.environment).toEqual({ AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, S3_BUCKET });
});

it('shows Grafana the dashboard and Prometheus', () => {
  const [{ options }] = parse(read('grafana/provisioning/dashboards/skerry.yml')).providers;
  expect(mountedAt(services.grafana, options.path)).toBe(join(DEPLOY, 'grafana/dashboards'));
  expect(services.grafana.environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH).toBe(`${options.path}/skerry.json`);
  const [{ url, jsonData }] = parse(read('grafana/provisioning/datasources/prometheus.yml')).datasources;
  expect(url).toBe('http://prometheus:9090');
  expect(jsonData.timeInterval).toBe(parse(read('prometheus/prometheus.yml')).global.scrape_interval);
});

it("passes promtool's checks", () => {
  // The full check wants the key file, which only a started container has.
  expect(promtool('check', 'config', '--syntax-only', 'prometheus.yml')).toContain('SUCCESS');
  expect(promtool('check', 'rules', '--lint-fatal', 'alerts.yml')).toContain('SUCCESS');
  expect(promtool('test', 'rules', 'alerts.test.yml')).toContain('SUCCESS');
});

it('tests and explains every alert', () => {
  for (const { alert } of parse(read('prometheus/alerts.yml')).groups.flatMap(({ rules }) => rules)) {
    expect(read('prometheus/alerts.test.yml')).toContain(`alertname="${alert}"`);
    expect(read('../docs/operations.md')).toContain(`\`${alert}\``);
  }
});
