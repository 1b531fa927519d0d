import { describe, expect, test } from 'vitest';
import { AccessPolicy } from './access-policy.js';

function verdict(settings, access, headers) {
  try {
    new AccessPolicy({ host: '127.0.0.1', ...settings }).check(access, headers);
    return 'allowed';
  } catch (error) {
    return error.code;
  }
}

describe('with keys', () => {
  const keys = { apiKey: 'full', readKey: 'read' };

  test.each([
    ['public', undefined, 'allowed'],
    ['read', undefined, 'unauthorized'],
    ['read', 'Bearer wrong', 'unauthorized'],
    ['read', 'Bearer rea', 'unauthorized'],
    ['read', 'Basic read', 'unauthorized'],
    ['read', 'bearer read', 'allowed'],
    ['read', 'Bearer full', 'allowed'],
    ['full', 'Bearer read', 'forbidden'],
    ['full', 'Bearer full', 'allowed'],
  ])('%s access with %s is %s', (access, authorization, expected) => {
    expect(verdict(keys, access, { authorization, host: 'search.example' })).toBe(expected);
  });

  test('a read key alone lets no one write', () => {
    expect(verdict({ readKey: 'read' }, 'full', {})).toBe('unauthorized');
    expect(verdict({ readKey: 'read' }, 'full', { authorization: 'Bearer read' })).toBe('forbidden');
  });
});

describe('without a key', () => {
  test.each([
    [{ host: '127.0.0.1:8123' }, 'allowed'],
    [{ host: 'LocalHost' }, 'allowed'],
    [{ host: '[::1]:8123', origin: 'http://[::1]:8123' }, 'allowed'],
    [{ host: 'pages.example:8123', origin: 'http://pages.example:8123' }, 'forbidden'],
    [{ host: '127.0.0.1.example' }, 'forbidden'],
    [{ host: '192.0.2.1' }, 'forbidden'],
    [{ host: 'localhost:8123', origin: 'http://localhost:3000' }, 'forbidden'],
    [{ host: 'localhost:8123', origin: 'null' }, 'forbidden'],
  ])('%j is %s', (headers, expected) => {
    expect(verdict({}, 'read', headers)).toBe(expected);
  });

  test('a server that is open to its network answers to addresses and to the names it was given', () => {
    const open = { host: '0.0.0.0', allowedHosts: ['Search.example'] };
    expect(verdict(open, 'full', { host: '192.0.2.1:8123' })).toBe('allowed');
    expect(verdict(open, 'full', { host: 'search.example:8123' })).toBe('allowed');
    expect(verdict(open, 'full', { host: 'pages.example' })).toBe('forbidden');
  });
});
