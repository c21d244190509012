import { createRequire } from 'node:module';
import { InputError } from '../../engine/index.js';

type Koffi = typeof import('koffi');
type Library = ReturnType<Koffi['load']>;
type Call = (...parameters: unknown[]) => void;

/** What the two binary interfaces of MPI spell differently. */
interface Interface {
  readonly name: string;
  /** The C type of communicators, data types, operations and requests. */
  readonly handle: 'void *' | 'int';
  readonly requestBytes: number;
  readonly world: unknown;
  readonly byte: unknown;
  readonly double: unknown;
  readonly bitwiseOr: unknown;
  readonly sum: unknown;
  readonly ignoredStatuses: number;
}

const openMpi = (library: Library): Interface => ({
  name: 'Open MPI',
  handle: 'void *',
  requestBytes: 8,
  world: library.symbol('ompi_mpi_comm_world'),
  byte: library.symbol('ompi_mpi_byte'),
  bitwiseOr: library.symbol('ompi_mpi_op_bor'),
  double: library.symbol('ompi_mpi_double'),
  sum: library.symbol('ompi_mpi_op_sum'),
  ignoredStatuses: 0,
});

/** Intel MPI, MVAPICH and Cray MPICH have it too. */
const mpich: Interface = {
  name: 'MPICH',
  handle: 'int',
  requestBytes: 4,
  world: 0x44000000,
  byte: 0x4c00010d,
  bitwiseOr: 0x58000008,
  double: 0x4c00080b,
  sum: 0x58000003,
  ignoredStatuses: 1,
};

/** `#` stands for a handle. */
const signatures = {
  Init_thread: 'void *, void *, int, void *',
  Comm_rank: '#, void *',
  Comm_size: '#, void *',
  Isend: 'void *, int, #, int, int, #, void *',
  Irecv: 'void *, int, #, int, int, #, void *',
  Iallgather: 'void *, int, #, void *, int, #, #, void *',
  Iallgatherv: 'void *, int, #, void *, void *, void *, #, #, void *',
  Ialltoall: 'void *, int, #, void *, int, #, #, void *',
  Iallreduce: 'void *, void *, int, #, #, #, void *',
  Testall: 'int, void *, void *, intptr_t',
  Abort: '#, int',
  Finalize: '',
};

export type Mpi = Interface & Record<keyof typeof signatures, Call>;

const openMpiFiles = ['libmpi.so.40', 'libmpi.40.dylib'];
const mpichFiles = ['libmpi.so.12', 'libmpich.so.12', 'libmpi_cray.so.12', 'libmpi.12.dylib'];

/** The number of ranks that the launcher says it has started. */
export function launchedRanks(): number {
  const { OMPI_COMM_WORLD_SIZE, PMI_SIZE, SLURM_STEP_NUM_TASKS } = process.env;
  return Number(OMPI_COMM_WORLD_SIZE ?? PMI_SIZE ?? SLURM_STEP_NUM_TASKS ?? 1);
}

function open(koffi: Koffi): Library {
  const { MENISCUS_MPI, OMPI_COMM_WORLD_SIZE, PMI_SIZE } = process.env;
  // A library started by another one's launcher would make each process a job of its own.
  const usual = OMPI_COMM_WORLD_SIZE ? openMpiFiles : PMI_SIZE ? mpichFiles : [...openMpiFiles, ...mpichFiles];
  const files = MENISCUS_MPI ? [MENISCUS_MPI] : usual;
  const causes: string[] = [];
  for (const file of files) {
    try {
      // Open MPI's own plug-ins look for its symbols in the process.
      return koffi.load(file, { global: true });
    } catch (error) {
      causes.push((error as Error).message);
    }
  }
  throw new InputError(
    `--mpi needs an MPI library, and cannot load ${files.join(' or ')} (${causes[0]}). Install Open MPI or MPICH ` +
      "(on Debian: apt install openmpi-bin), load your cluster's MPI module, or set MENISCUS_MPI to the library's path.",
  );
}

function interfaceOf(library: Library): Interface {
  try {
    return openMpi(library);
  } catch {
    // The other interface's handles would crash a library that does not have it.
  }
  const [text, length] = [Buffer.alloc(8192), Buffer.alloc(4)];
  try {
    library.func('int MPI_Get_library_version(void *, void *)')(text, length);
  } catch {
    // It is no MPI library, or one from before MPI 3.
  }
  if (/MPICH|MVAPICH|Intel/.test(text.toString('latin1'))) return mpich;
  throw new InputError(
    'The MPI library has the interface of neither Open MPI nor MPICH. Set MENISCUS_MPI to one that has.',
  );
}

/** The system's MPI library. Nothing of it has been called yet. */
export function loadMpi(): Mpi {
  const library = open(createRequire(import.meta.url)('koffi') as Koffi);
  const found = interfaceOf(library);
  const calls = Object.entries(signatures).map(([name, parameters]): [string, Call] => {
    const call = library.func(`int MPI_${name}(${parameters.replaceAll('#', found.handle)})`);
    return [
      name,
      (...values) => {
        const code = call(...values);
        if (code) throw new Error(`MPI_${name} failed with code ${code}.`);
      },
    ];
  });
  return { ...found, ...Object.fromEntries(calls) } as Mpi;
}
