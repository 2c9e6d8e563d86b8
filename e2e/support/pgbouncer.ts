import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram, ORDINARY_USER } from './programs.js';
import { freePortBlock } from './serve.js';

/** PgBouncer in transaction mode before a server's databases. It offers TLS, with a certificate that it has signed itself. */
export async function startPgBouncer(serverUrl) {
  const folder = mkdtempSync(join(tmpdir(), 'sinew-pgbouncer-'));
  const url = new URL(serverUrl);
  const port = await freePortBlock();
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', 'key.pem'];
  execFileSync('openssl', ['req', '-x509', ...subject, ...key, '-out', 'cert.pem'], { cwd: folder, stdio: 'pipe' });
  writeFileSync(join(folder, 'users.txt'), `"${url.username}" "${url.password}"\n`);
  writeFileSync(
    join(folder, 'pgbouncer.ini'),
    `[databases]
* = host=${url.hostname} port=${url.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
pool_mode = transaction
default_pool_size = 8
server_round_robin = 1
auth_type = scram-sha-256
auth_file = users.txt
client_tls_sslmode = allow
client_tls_key_file = key.pem
client_tls_cert_file = cert.pem
`,
  );
  // It refuses to run as root.
  chmodSync(folder, 0o755);
  chmodSync(join(folder, 'key.pem'), 0o644);
  const child = spawn(findProgram('pgbouncer'), ['pgbouncer.ini'], { cwd: folder, ...ORDINARY_USER });
  const exited = once(child, 'exit');
  let log = '';
  await new Promise((resolve, reject) => {
    child.stderr.on('data', (data) => (log += data).includes('process up') && resolve());
    exited.then(() => reject(new Error(`PgBouncer did not start:\n${log}`)), reject);
  });
  url.port = port;
  return {
    url: url.href,
    certificate: join(folder, 'cert.pem'),
    async stop() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true });
    },
  };
}
