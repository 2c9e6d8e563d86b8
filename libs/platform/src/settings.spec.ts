import { readSettings } from './settings.js';

const read = (env, host = '127.0.0.1') => readSettings({ host, port: 0, dataDir: 'data', durable: false }, env);

it.each([
  [{ SINEW_STORAGE_QUOTA: 'plenty' }, 'SINEW_STORAGE_QUOTA: "plenty" is not a size'],
  [{ SINEW_WORK_MEMORY: '2' }, 'SINEW_WORK_MEMORY: must be at least 250 MB'],
  [{ SINEW_REQUESTS_PER_MINUTE: '-1' }, 'SINEW_REQUESTS_PER_MINUTE'],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: 'collector:4318' }, 'must be an http:// or https:// URL'],
  [{ SINEW_TLS_KEY: 'key.pem' }, 'TLS needs both SINEW_TLS_CERT and SINEW_TLS_KEY'],
  [{ SINEW_TLS_CERT: 'none.pem', SINEW_TLS_KEY: 'none.pem' }, 'SINEW_TLS_CERT: none.pem cannot be read'],
])('refuses %j', (env, message) => expect(() => read(env)).toThrow(message));

it('warns of a misspelt name and of serving a network in the clear, but not of what Kubernetes sets', () => {
  const injected = { SINEW_API_SERVICE_HOST: 'x', SINEW_API_PORT: 'tcp://x:1', SINEW_API_PORT_1_TCP_PROTO: 'tcp' };
  expect(read(injected).warnings).toEqual([]);
  expect(read({ SINEW_LOGLEVEL: 'info' }, '0.0.0.0').warnings).toEqual([
    expect.stringContaining('Did you mean "SINEW_LOG_LEVEL"?'),
    expect.stringContaining('without TLS'),
  ]);
});
