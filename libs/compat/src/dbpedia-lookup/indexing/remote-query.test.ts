import { expect, test } from 'vitest';
import { checkRemoteQuery } from './remote-query.js';

const check = (query: string) => () => checkRemoteQuery(query, ['good.example'], 'It');

test.each([
  'SELECT * FROM <http://good.example> FROM NAMED <urn:graph> { SERVICE <https://good.example/sparql> {} }',
  'PREFIX g: <http://good.example/> SELECT * { SERVICE SILENT g:sparql {} }',
  'SELECT ?service { GRAPH <http://bad.example> { ?service ?from "SERVICE <http://bad.example> {} \\u00e9" } } # FROM <x>',
])('takes %s', (query) => expect(check(query)).not.toThrow());

test.each([
  ['SELECT * { service <http://bad.example> {} }', '"bad.example:80" is not a host'],
  ['SELECT * FROM NAMED <https://bad.example> {}', '"bad.example:443" is not a host'],
  ['SELECT * { { SELECT * { FILTER NOT EXISTS { SERVICE <http://bad.example> {} } } } }', 'bad.example'],
  ['SELECT (EXISTS { SERVICE <http://bad.example> {} } AS ?x) {}', 'bad.example'],
  ['SELECT * { SERVICE <http://good.example> { SERVICE <http://bad.example> {} } }', 'bad.example'],
  ['PREFIX : <http://good.example> SELECT * { SERVICE :\\.bad.example {} }', '"good.example.bad.example:80"'],
  ['PREFIX g: <http://good.example/> PREFIX g: <http://bad.example/> SELECT * FROM g:x {}', 'bad.example'],
  ['BASE <http://good.example> SELECT * FROM <//bad.example> {}', 'Give a whole http or https URL'],
  ['SELECT * FROM <http://user@good.example> {}', 'Give a whole http or https URL'],
  ['SELECT * FROM <file:///data.ttl> {}', 'Give a whole http or https URL'],
  ['SELECT * { SERVICE ?anywhere {} }', 'SERVICE ?anywhere'],
  ['SELECT * { ?s ?p "\\u0022 SERVICE <http://bad.example> {} #"\n}', 'has the escape \\u0022'],
  ['LOAD <http://good.example>', 'must be a SELECT'],
  ['DESCRIBE <urn:x>', 'must be a SELECT'],
  ['SELECT * {\n?s ?p }', 'It is not SPARQL 1.1: Parse error on line 2'],
])('refuses %s', (query, cause) => expect(check(query)).toThrow(cause));
