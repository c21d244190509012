import { spawnSync } from 'node:child_process';

export type Flavor = 'Open MPI' | 'MPICH';

/** Starts a job whose ranks all run on this machine, unbound, and talk through shared memory. */
export interface LocalLauncher {
  readonly command: string;
  parameters(ranks: number): string[];
  readonly environment: Readonly<Record<string, string>>;
}

const flavors: Record<Flavor, Omit<LocalLauncher, 'command'> & { names: string[]; mark: RegExp }> = {
  'Open MPI': {
    names: ['mpirun.openmpi', 'mpirun'],
    mark: /Open MPI|OpenRTE/,
    parameters: (ranks) => ['--allow-run-as-root', '--oversubscribe', '--bind-to', 'none', '-np', String(ranks)],
    environment: {
      OMPI_MCA_pml: 'ob1',
      OMPI_MCA_btl: '^tcp,openib,ofi,uct,usnic',
      OMPI_MCA_oob_tcp_if_include: '127.0.0.0/8',
      // Ranks sleep when they wait. Yielding as well would hand their time slices to other programs.
      OMPI_MCA_mpi_yield_when_idle: '0',
    },
  },
  MPICH: {
    names: ['mpirun.mpich', 'mpirun'],
    mark: /HYDRA|Intel/,
    parameters: (ranks) => ['-launcher', 'fork', '-hosts', '127.0.0.1', '-np', String(ranks)],
    environment: { UCX_TLS: 'self,sm' },
  },
};

/** For benchmarks and tests. Nothing if that MPI is not installed. */
export function localLauncher(flavor: Flavor): LocalLauncher | undefined {
  const { names, mark, ...rest } = flavors[flavor];
  const command = names.find((name) => mark.test(spawnSync(name, ['--version'], { encoding: 'utf8' }).stdout ?? ''));
  return command ? { command, ...rest } : undefined;
}
