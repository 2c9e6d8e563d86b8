import { useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { Boxes, ChartColumn, Database, FlaskConical, Hand, LogOut, Moon, ShieldCheck, Sun } from 'lucide-react';
import { Component, type ReactNode, Suspense } from 'react';
import { Link, useLocation } from 'wouter';
import { useCaller } from '../api/caller.js';
import { session, tellFailure } from '../api/queries.js';
import { IconButton } from '../parts/buttons.js';
import { Failure, Loading } from '../parts/states.js';
import { UnsavedEdits } from '../recording/unsaved-edits.js';
import logo from './logo.svg';

const SECTIONS = [
  { href: '/datasets', name: 'Data sets', Icon: Database, covers: /^\/(datasets|recordings)/ },
  { href: '/experiments/new', name: 'New experiment', Icon: FlaskConical, covers: /^\/experiments/ },
  { href: '/runs', name: 'Results', Icon: ChartColumn, covers: /^\/(runs|compare)/ },
  { href: '/models', name: 'Models', Icon: Boxes, covers: /^\/models/ },
  { href: '/live', name: 'Live', Icon: Hand, covers: /^\/live/ },
  { href: '/site', name: 'Site', Icon: ShieldCheck, covers: /^\/site/ },
];

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const [path] = useLocation();
  const caller = useCaller();
  const { toggleColorScheme } = useMantineColorScheme({ keepTransitions: true });
  const isDark = useComputedColorScheme() === 'dark';
  const signOut = (): void => void session.signOut().then(() => location.assign('/'), tellFailure);

  return (
    <div className="shell">
      <a className="skip" href="#main">
        Skip to the content
      </a>
      <header className="sidebar">
        <Link href="/" className="brand" aria-label="Sinew">
          <img src={logo} alt="" width={28} height={28} />
          <span>Sinew</span>
        </Link>
        <nav aria-label="Sections">
          {SECTIONS.map(({ href, name, Icon, covers }) => (
            <Link key={href} href={href} aria-current={covers.test(path) ? 'page' : undefined}>
              <Icon size={17} />
              {name}
            </Link>
          ))}
        </nav>
        <div className="account">
          <div className="who">
            <strong title={caller?.site?.name}>{caller?.site?.name}</strong>
            <span className="muted">{caller?.operator ? 'operator' : caller?.role}</span>
          </div>
          <IconButton label={isDark ? 'Light theme' : 'Dark theme'} onClick={toggleColorScheme}>
            {isDark ? <Sun size={17} /> : <Moon size={17} />}
          </IconButton>
          <IconButton label="Sign out" onClick={signOut}>
            <LogOut size={17} />
          </IconButton>
        </div>
      </header>
      <main id="main" tabIndex={-1}>
        <UnsavedEdits />
        <Boundary path={path}>
          <Suspense fallback={<Loading />}>{children}</Suspense>
        </Boundary>
      </main>
    </div>
  );
}

interface BoundaryState {
  readonly path: string;
  readonly error?: Error;
}

/** Keeps the navigation working when a page fails, as one does whose script an upgrade has replaced. */
class Boundary extends Component<{ path: string; children: ReactNode }, BoundaryState> {
  override state: BoundaryState = { path: this.props.path };

  static getDerivedStateFromError(error: Error): Partial<BoundaryState> {
    return { error };
  }

  static getDerivedStateFromProps({ path }: { path: string }, state: BoundaryState): BoundaryState | null {
    return path === state.path ? null : { path, error: undefined };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
