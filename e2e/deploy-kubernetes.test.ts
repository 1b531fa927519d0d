import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { K8S, readKustomization, readManifests, validate } from './testing/deploy/manifests.js';
import { settingsOfContainer } from './testing/deploy/settings.js';

const manifests = [...readKustomization(K8S), ...readManifests(join(K8S, 'secret.example.yaml'))];
const titled = (list) => list.map((manifest) => [`${manifest.kind} ${manifest.metadata.name}`, manifest]);
const ofKind = (...kinds) => manifests.filter(({ kind }) => kinds.includes(kind));
const workloads = ofKind('Deployment', 'StatefulSet');
const containerOf = (workload) => workload.spec.template.spec.containers[0];
const skerryWorkloads = workloads.filter((workload) => containerOf(workload).image === 'skerry');

function only(list) {
  expect(list).toHaveLength(1);
  return list[0];
}

const named = (kind, name) => only(ofKind(kind).filter(({ metadata }) => metadata.name === name));
const portOf = (ports, name) => only(ports.filter((port) => port.name === name));

/** The one workload whose pods have these labels. */
function selectedBy(labels) {
  const wanted = Object.entries(labels);
  return only(workloads.filter(({ spec }) => wanted.every(([key, is]) => spec.template.metadata.labels[key] === is)));
}

function secretValues(name) {
  return Object.fromEntries(Object.keys(named('Secret', name).stringData).map((key) => [key, `value-of-${key}`]));
}

/** As the kubelet makes them, but a reference to nothing fails. */
function variablesOf({ envFrom = [], env = [] }) {
  const fields = { 'metadata.namespace': 'skerry', "metadata.labels['apps.kubernetes.io/pod-index']": '3' };
  const variables = {};
  for (const { configMapRef, secretRef } of envFrom) {
    Object.assign(variables, secretRef ? secretValues(secretRef.name) : named('ConfigMap', configMapRef.name).data);
  }
  for (const { name, value, valueFrom: { fieldRef, secretKeyRef } = {} } of env) {
    if (fieldRef) variables[name] = fields[fieldRef.fieldPath];
    else if (secretKeyRef) variables[name] = secretValues(secretKeyRef.name)[secretKeyRef.key];
    else variables[name] = value.replace(/\$\((\w+)\)/g, (reference, earlier) => variables[earlier] ?? reference);
    expect(variables[name], name).toMatch(/^[^$]+$/);
  }
  return variables;
}

describe('the schemas', () => {
  it.each(titled(manifests))('accept the %s', (_, manifest) => expect(() => validate(manifest)).not.toThrow());

  it('refuse a misspelled key and a wrong type', () => {
    const misspelled = structuredClone(named('Deployment', 'skerry-ingest'));
    containerOf(misspelled).livenessProbe.timeoutSecs = 1;
    expect(() => validate(misspelled)).toThrow(/Deployment: \S+\/livenessProbe\/timeoutSecs$/);
    const mistyped = { ...named('PodDisruptionBudget', 'skerry-ingest'), spec: { selector: 1 } };
    expect(() => validate(mistyped)).toThrow('selector must be object');
  });
});

it.each(titled(workloads))('the %s selects its own pods, and finds its ports and volumes', (_, workload) => {
  const { selector, template, volumeClaimTemplates = [] } = workload.spec;
  const { volumes = [], topologySpreadConstraints = [], securityContext } = template.spec;
  const container = containerOf(workload);
  for (const { matchLabels } of [selector, ...topologySpreadConstraints.map((rule) => rule.labelSelector)]) {
    expect(selectedBy(matchLabels)).toBe(workload);
  }
  for (const probe of [container.livenessProbe, container.readinessProbe, container.startupProbe ?? []].flat()) {
    portOf(container.ports, (probe.httpGet ?? probe.tcpSocket).port);
  }
  const mountable = [...volumes, ...volumeClaimTemplates.map(({ metadata }) => metadata)].map(({ name }) => name);
  expect((container.volumeMounts ?? []).map(({ name }) => name).sort()).toEqual(mountable.sort());
  for (const { configMap } of volumes) if (configMap) named('ConfigMap', configMap.name);
  variablesOf(container);

  expect(Object.keys(container.resources.requests)).toEqual(['cpu', 'memory']);
  // The namespace admits only pods that meet the "restricted" standard.
  expect(securityContext).toMatchObject({ runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } });
  expect(container.securityContext).toMatchObject({ allowPrivilegeEscalation: false, capabilities: { drop: ['ALL'] } });
});

it.each(titled(skerryWorkloads))('the %s gives skerry settings that fit the pod', async (_, workload) => {
  const container = containerOf(workload);
  const settings = await settingsOfContainer(container.args, variablesOf(container));
  expect(workload.metadata.name).toBe(`skerry-${container.args[0]}`);
  expect(settings).toMatchObject({
    host: '0.0.0.0',
    port: portOf(container.ports, 'http').containerPort,
    grpcPort: portOf(container.ports, 'grpc').containerPort,
    store: expect.stringMatching(/^s3:/),
    apiKey: expect.any(String),
    noAuth: false,
  });
  expect(container.volumeMounts.map(({ mountPath }) => mountPath)).toContain(settings.data);
  expect([container.livenessProbe.httpGet.path, container.readinessProbe.httpGet.path]).toEqual([
    '/healthz',
    '/readyz',
  ]);

  const redis = new URL(settings.redis);
  expect(only(named('Service', redis.hostname).spec.ports).port).toBe(Number(redis.port));
  const { terminationGracePeriodSeconds, enableServiceLinks } = workload.spec.template.spec;
  const delay = Number(container.lifecycle?.preStop.exec.command[1] ?? 0);
  expect(terminationGracePeriodSeconds).toBeGreaterThan(delay + settings.drainTimeoutMs / 1000);
  expect(enableServiceLinks).toBe(false);
});

it.each(titled(ofKind('Service', 'PodDisruptionBudget')))('the %s selects its namesake', (_, { metadata, spec }) => {
  const workload = selectedBy(spec.selector.matchLabels ?? spec.selector);
  expect(workload.metadata.name).toBe(metadata.name);
  for (const { port, targetPort } of spec.ports ?? []) {
    expect(portOf(containerOf(workload).ports, targetPort).containerPort).toBe(port);
  }
});

it('scales each service, but not past the replicas that the gateway has room for', () => {
  const slots = named('ConfigMap', 'skerry-gateway').data['haproxy.cfg'].matchAll(/server-template \w+ (\d+)/g);
  const room = Math.min(...Array.from(slots, ([, count]) => Number(count)));
  for (const { kind, metadata, spec } of skerryWorkloads) {
    const { scaleTargetRef, maxReplicas } = named('HorizontalPodAutoscaler', metadata.name).spec;
    expect(scaleTargetRef).toMatchObject({ kind, name: metadata.name });
    expect(maxReplicas).toBeLessThanOrEqual(room);
    // Every `kubectl apply` would set it back.
    expect(spec.replicas).toBeUndefined();
    named('PodDisruptionBudget', metadata.name);
  }
});

it('leads from the Ingress through the gateway to each ingest and searcher pod', () => {
  for (const { http } of named('Ingress', 'skerry').spec.rules) {
    const { name, port } = only(http.paths).backend.service;
    expect(name).toBe('skerry-gateway');
    portOf(named('Service', name).spec.ports, port.name);
  }
  const searcher = named('StatefulSet', 'skerry-searcher');
  expect(variablesOf(containerOf(named('Deployment', 'skerry-gateway')))).toMatchObject({
    INGEST_NAME: 'skerry-ingest.skerry.svc.cluster.local',
    SEARCHER_NAME: 'skerry-searcher.skerry.svc.cluster.local',
  });
  expect(variablesOf(containerOf(searcher)).SKERRY_PEERS).toBe(`${searcher.spec.serviceName}:50051`);
  for (const name of ['skerry-ingest', searcher.spec.serviceName])
    expect(named('Service', name).spec.clusterIP).toBe('None');
});

it('has the Prometheus Operator scrape every skerry pod with a key', () => {
  const { jobLabel, selector, podMetricsEndpoints } = only(readManifests(join(K8S, 'pod-monitor.yaml'))).spec;
  const { port, authorization } = only(podMetricsEndpoints);
  const jobs = skerryWorkloads.map(({ spec }) => spec.template.metadata.labels[jobLabel]);
  expect(jobs).toEqual(['skerry-ingest', 'skerry-indexer', 'skerry-searcher']);
  expect(selector.matchExpressions).toEqual([{ key: jobLabel, operator: 'In', values: jobs }]);
  for (const workload of skerryWorkloads) portOf(containerOf(workload).ports, port);
  expect(secretValues(authorization.credentials.name)).toHaveProperty(authorization.credentials.key);
});
