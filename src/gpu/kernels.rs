//! The compute shaders: which fragments and constants make up each, and what it binds.

/// Invocations in every workgroup.
pub(super) const WORKGROUP: u32 = 64;

/// A buffer, by its number in bind group 0 of every stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Batch,
    Records,
    Tables,
    /// Pieces of curves, or arcs of outlines.
    Pieces,
    Runs,
    Pixels,
    Winners,
}

impl Slot {
    pub const ALL: [Self; 7] = [
        Self::Batch,
        Self::Records,
        Self::Tables,
        Self::Pieces,
        Self::Runs,
        Self::Pixels,
        Self::Winners,
    ];
}

/// What the walks of a batch of curves have written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Runs {
    Pixels { has_rings: bool, has_opaque: bool, has_translucent: bool },
    Samples { has_solid_tiles: bool, is_mirrored: bool },
}

/// A file of `shaders/stages`, with the choices that specialise it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kernel {
    CutOutlines { is_small: bool, is_counting: bool },
    PlaceBuckets { is_small: bool },
    WalkOutlines { is_small: bool, is_crowd: bool },
    Resolve,
    BinBands,
    OrderPieces,
    Hide,
    BinTiles { is_sampled: bool },
    Walk { is_sampled: bool, is_wide: bool, is_mirrored: bool },
    ClaimRuns,
    CombineTiles(Runs),
    SumTiles(Runs),
    Store { is_color: bool, has_claims: bool },
}

/// Files of `shaders/shared`, one after another.
macro_rules! shared {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../shaders/shared/", $file, ".wgsl"))),+)
    };
}

/// A stage's name, and its source after that of the fragments which it uses.
macro_rules! stage {
    ($name:literal uses $($file:literal),+) => {
        ($name, concat!(
            shared!("batch", $($file),+),
            include_str!(concat!("../../shaders/stages/", $name, ".wgsl"))
        ))
    };
}

impl Kernel {
    fn stage(self) -> (&'static str, &'static str) {
        match self {
            Self::CutOutlines { .. } => stage!("cut_outlines" uses "arc"),
            Self::PlaceBuckets { .. } => stage!("place_buckets" uses "arc", "places"),
            Self::WalkOutlines { .. } => stage!("walk_outlines" uses "arc", "winners"),
            Self::Resolve => stage!("resolve" uses "winners", "claims"),
            Self::BinBands => stage!("bin_bands" uses "tables", "curve"),
            Self::OrderPieces => stage!("order_pieces" uses "tables", "piece", "places"),
            Self::Hide => stage!("hide" uses "tables", "curve", "cover", "piece"),
            Self::BinTiles { .. } => stage!("bin_tiles" uses "tables", "curve", "cover", "piece"),
            Self::Walk { is_sampled: false, .. } => {
                stage!("walk_edges" uses "curve", "piece", "side", "product", "walk")
            }
            Self::Walk { is_sampled: true, .. } => {
                stage!("walk_samples" uses "curve", "piece", "side", "product", "walk", "stride")
            }
            Self::ClaimRuns => stage!("claim_runs" uses "piece", "winners"),
            Self::CombineTiles(_) => stage!("combine_tiles" uses "tables", "piece", "layers"),
            Self::SumTiles { .. } => stage!("sum_tiles" uses "tables", "piece", "layers"),
            Self::Store { .. } => stage!("store" uses "winners", "claims"),
        }
    }

    pub fn name(self) -> &'static str {
        self.stage().0
    }

    pub fn source(self) -> String {
        // An `override` cannot choose a type, so these choices are fragments.
        let types = match self {
            Self::Walk { is_wide: false, .. } => shared!("wide64"),
            Self::Walk { is_wide: true, .. } => shared!("wide128"),
            Self::Store { is_color: false, .. } => shared!("texel_number"),
            Self::Store { is_color: true, .. } => shared!("texel_color"),
            Self::CombineTiles(runs) | Self::SumTiles(runs) => match runs {
                Runs::Pixels { .. } => shared!("apply_runs"),
                Runs::Samples { .. } => shared!("apply_samples"),
            },
            _ => "",
        };
        [types, self.stage().1].concat()
    }

    /// The values of its `override` constants.
    pub fn constants(self) -> Vec<(&'static str, f64)> {
        let flags = match self {
            Self::CutOutlines { is_small, is_counting } => {
                vec![("IS_SMALL", is_small), ("IS_COUNTING", is_counting)]
            }
            Self::PlaceBuckets { is_small } => vec![("IS_SMALL", is_small)],
            Self::WalkOutlines { is_small, is_crowd } => {
                vec![("IS_SMALL", is_small), ("IS_CROWD", is_crowd)]
            }
            Self::BinTiles { is_sampled } => vec![("IS_SAMPLED", is_sampled)],
            Self::Walk { is_sampled, is_mirrored, .. } => {
                vec![("IS_SAMPLED", is_sampled), ("IS_MIRRORED", is_mirrored)]
            }
            Self::CombineTiles(runs) | Self::SumTiles(runs) => match runs {
                Runs::Pixels { has_rings, has_opaque, has_translucent } => {
                    vec![
                        ("HAS_RINGS", has_rings),
                        ("HAS_OPAQUE", has_opaque),
                        ("HAS_TRANSLUCENT", has_translucent),
                    ]
                }
                Runs::Samples { has_solid_tiles, is_mirrored } => {
                    vec![
                        ("IS_SAMPLED", true),
                        ("HAS_SOLID_TILES", has_solid_tiles),
                        ("IS_MIRRORED", is_mirrored),
                    ]
                }
            },
            Self::Store { has_claims, .. } => vec![("HAS_CLAIMS", has_claims)],
            Self::Resolve | Self::BinBands | Self::OrderPieces | Self::Hide | Self::ClaimRuns => {
                vec![]
            }
        };
        flags.into_iter().map(|(name, flag)| (name, f64::from(u8::from(flag)))).collect()
    }

    /// What it binds: at most the four storage buffers of a downlevel device.
    pub fn slots(self) -> &'static [Slot] {
        use Slot::{Batch, Pieces, Pixels, Records, Runs, Tables, Winners};
        match self {
            Self::CutOutlines { .. } | Self::Hide | Self::BinTiles { .. } => {
                &[Batch, Records, Tables, Pieces]
            }
            Self::PlaceBuckets { .. } => &[Tables],
            Self::WalkOutlines { .. } => &[Batch, Tables, Pieces, Winners],
            Self::ClaimRuns => &[Batch, Pieces, Runs, Winners],
            Self::Resolve | Self::Store { .. } => &[Batch, Records, Pixels, Winners],
            Self::BinBands => &[Batch, Records, Tables],
            Self::OrderPieces => &[Batch, Tables, Pieces],
            Self::Walk { .. } => &[Batch, Records, Pieces, Runs],
            Self::CombineTiles { .. } | Self::SumTiles { .. } => {
                &[Batch, Tables, Pieces, Runs, Pixels]
            }
        }
    }
}
