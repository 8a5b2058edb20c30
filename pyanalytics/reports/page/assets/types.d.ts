// The shapes that the scripts pass around. Only `make lint` reads this file.

// biome-ignore lint/suspicious/noExplicitAny: a row has the columns of its query in sql/dashboard.
type Row = Record<string, any>;
type Interval = { low: number; high: number };

declare function vegaEmbed(holder: Element, spec: object, options: object): Promise<{ view: Row }>;

/** The key of a post, and 1 to add an inspector there or -1 to remove one. */
type Change = [string, number];

/** A null `stations` or `hours` stands for the area's opening budget. */
interface Choices extends Row {
  view: string;
  species: string;
  area: string;
  by: "stations" | "hours";
  start: string;
  stations: number | null;
  hours: number | null;
  changes: Change[];
}

interface Site {
  site_id: string;
  name: string;
  seen: number | null;
  infested: number;
  today: number;
  can_staff: number;
  runs: [number, number][];
}

/** A place for inspectors: a ramp in one shift or, in a plan of stations, a whole site for the whole season. */
interface Post {
  key: string;
  site_id: string;
  /** Its ramps, which are even and each take one inspector. */
  ramps: number;
  /** The share of its site's boats that one inspector meets. */
  reach: number;
  /** The hours of one inspector. */
  hours: number;
  ramp?: string | null;
  ramp_name?: string | null;
  shift?: string;
  has_records?: boolean;
  hours_today?: number | null;
  /** Only in the roster of a named plan, whose trips the page lacks. */
  boats_met?: number;
}

/** For each site, the other ends of its trips, and their boats. */
type Trips = Map<string, [string, number][]>;
/** For each site, the share of its boats that are met. */
type SharesMet = Map<string, number>;

/** A stored plan: the best found for a budget of stations or hours. */
interface Best {
  budget: number;
  boats: number;
  is_proven: boolean;
  gap: number | null;
}

/** What stations and rosters each bring to a plan, before the reader's changes. */
interface Basis {
  inHours: boolean;
  posts: Map<string, Post>;
  /** The key of a post for each inspector. */
  staffed: string[];
  trips: Trips | null;
  total: number;
  curve: Best[];
  best?: Best;
  start?: Row;
  today: { outlay: number; met: SharesMet; inHours: boolean; worked?: [string, string | null, number][] } | null;
  wage?: number | null;
  /** Where infestation is unknown, what the interval needs of each ramp. */
  byRamp?: Row | null;
}

interface Plan extends Basis {
  area: Row;
  sites: Map<string, Site>;
  inspectors: Map<string, number>;
  met: SharesMet;
  /** The sites with any inspector, the busiest first. */
  listed: Site[];
  changes: { post: Post; step: number; boats: number }[];
  /** Stations or hours. */
  outlay: number;
  boats: number;
  share: number;
  shareToday: number | null;
  likelyShare: Interval | null;
  likelyGain: Interval | null;
  canChange: boolean;
  isBest: boolean;
  /** Null if no plausible networks were tried for such a plan. */
  uncertain: string[] | null;
}
