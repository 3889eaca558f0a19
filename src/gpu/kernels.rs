//! The compute shaders: which fragments and constants make up each, and what it binds.

/// Invocations in a workgroup.
pub(super) const WORKGROUP: u32 = 64;

/// A buffer, by its number in bind group 0 of every stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Batch,
    Records,
    Tables,
    /// Pieces, and then their runs.
    Pieces,
    Legs,
    Pixels,
    Winners,
    Layers,
    Masks,
    Receipt,
}

impl Slot {
    pub const ALL: [Self; 10] = [
        Self::Batch,
        Self::Records,
        Self::Tables,
        Self::Pieces,
        Self::Legs,
        Self::Pixels,
        Self::Winners,
        Self::Layers,
        Self::Masks,
        Self::Receipt,
    ];
}

/// What a stage does to each pixel of the shapes that can claim theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Plot {
    Claim,
    Store { is_color: bool },
}

/// A file of `shaders/stages`, with the choices that specialise it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kernel {
    CutOutlines { is_counting: bool },
    PlaceBuckets,
    WalkOutlines { has_arcs: bool, plot: Plot },
    BinBands,
    OrderPieces,
    Hide,
    BinStrips,
    WalkEdges { is_wide: bool, has_parts: bool },
    PlotRuns { plot: Plot },
    Resolve,
    CombineTiles { has_opaque: bool, has_translucent: bool },
    SumTiles,
    BinTiles,
    OrderLayers,
    BinBlocks { has_parts: bool },
    TransposeBits,
    SampleBlocks { is_sum: bool, takes_cuts: bool },
    BlendBlocks,
    SumBlocks,
    Store { is_color: bool },
    Clear { is_color: bool },
    SignReceipt,
}

/// All that makes a kernel's pipeline.
pub(super) struct Stage {
    pub name: &'static str,
    pub source: String,
    /// What it binds: at most the four storage buffers of a downlevel device.
    pub slots: &'static [Slot],
    /// The values of its `override` constants.
    pub constants: Vec<(&'static str, f64)>,
}

/// Files of `shaders/shared`, one after another.
macro_rules! shared {
    ($($file:literal),+) => {
        concat!($(include_str!(concat!("../../shaders/shared/", $file, ".wgsl"))),+)
    };
}

/// A stage, whose source follows that of the fragments which it uses.
macro_rules! stage {
    ($name:literal $(uses $($file:literal),+)? $(binds $($slot:ident),+)? $(with $($flag:ident = $value:expr),+)?) => {
        Stage {
            name: $name,
            source: concat!(
                shared!("batch" $($(, $file)+)?),
                include_str!(concat!("../../shaders/stages/", $name, ".wgsl"))
            )
            .to_owned(),
            slots: &[Slot::Batch $($(, Slot::$slot)+)?],
            constants: vec![$($((stringify!($flag), f64::from(u8::from($value)))),+)?],
        }
    };
}

impl Stage {
    /// An `override` cannot choose a type, so such a choice is a fragment.
    fn and(self, fragment: &str) -> Self {
        Self { source: self.source + fragment, ..self }
    }

    fn and_texel(self, is_color: bool) -> Self {
        self.and(if is_color { shared!("texel_color") } else { shared!("texel_number") })
    }

    fn and_plot(self, plot: Plot) -> Self {
        match plot {
            Plot::Claim => self.and(shared!("plot_claim")),
            Plot::Store { is_color } => self.and(shared!("plot_store")).and_texel(is_color),
        }
    }
}

impl Kernel {
    /// Whether it binds the target texture, as bind group 1.
    pub fn has_target(self) -> bool {
        match self {
            Self::WalkOutlines { plot, .. } | Self::PlotRuns { plot } => plot != Plot::Claim,
            Self::Store { .. } | Self::Clear { .. } | Self::BlendBlocks => true,
            _ => false,
        }
    }

    pub fn stage(self) -> Stage {
        match self {
            Self::CutOutlines { is_counting } => stage!("cut_outlines"
                uses "records", "tables", "counters", "leg", "classic_arc"
                binds Records, Tables, Legs
                with IS_COUNTING = is_counting),
            Self::PlaceBuckets => stage!("place_buckets"
                uses "tables", "counters", "leg", "places"
                binds Tables),
            Self::WalkOutlines { has_arcs, plot } => stage!("walk_outlines"
                uses "records", "tables", "leg", "classic_arc", "winners"
                binds Records, Tables, Legs, Winners
                with HAS_ARCS = has_arcs)
            .and_plot(plot),
            Self::BinBands => stage!("bin_bands"
                uses "records", "tables", "counters"
                binds Records, Tables),
            Self::OrderPieces => stage!("order_pieces"
                uses "tables", "counters", "piece", "places", "listing"
                binds Tables, Pieces),
            Self::Hide => stage!("hide"
                uses "records", "tables", "counters", "product", "curve", "cover", "piece"
                binds Records, Tables, Pieces),
            Self::BinStrips => stage!("bin_strips"
                uses "records", "tables", "counters", "product", "curve", "cover", "piece"
                binds Records, Tables, Pieces),
            Self::WalkEdges { is_wide, has_parts } => stage!("walk_edges"
                uses "records", "product", "curve", "piece", "terms", "walk", "sides", "wedge"
                binds Records, Pieces
                with HAS_PARTS = has_parts)
            .and(if is_wide { shared!("wide128") } else { shared!("wide64") }),
            Self::PlotRuns { plot } => stage!("plot_runs"
                uses "piece", "runs", "winners"
                binds Pieces, Winners)
            .and_plot(plot),
            Self::Resolve => stage!("resolve"
                uses "records", "tables", "counters", "winners", "claims"
                binds Records, Tables, Pixels, Winners),
            Self::CombineTiles { has_opaque, has_translucent } => stage!("combine_tiles"
                uses "tables", "cursor", "piece", "runs", "blend", "rows", "pixels", "winners"
                binds Tables, Pieces, Pixels, Winners
                with HAS_OPAQUE = has_opaque, HAS_TRANSLUCENT = has_translucent),
            Self::SumTiles => stage!("sum_tiles"
                uses "tables", "cursor", "piece", "runs", "blend", "rows", "sums"
                binds Tables, Pieces, Pixels),
            Self::BinTiles => stage!("bin_tiles"
                uses "records", "tables", "counters", "product", "curve", "cover", "piece"
                binds Records, Tables, Pieces),
            Self::OrderLayers => stage!("order_layers"
                uses "tables", "counters", "piece", "layer", "places", "listing"
                binds Tables, Pieces, Layers),
            Self::BinBlocks { has_parts } => stage!("bin_blocks"
                uses "records", "tables", "counters", "product", "curve", "layer", "bits64",
                    "wedge"
                binds Records, Tables, Layers, Masks
                with HAS_PARTS = has_parts),
            Self::TransposeBits => stage!("transpose_bits"
                uses "tables"
                binds Tables),
            Self::SampleBlocks { is_sum, takes_cuts } => stage!("sample_blocks"
                uses "records", "tables", "counters", "product", "curve", "terms", "layer",
                    "bits64", "wedge", "samples", "blend", "sums", "wide128"
                binds Records, Tables, Pixels, Masks
                with IS_SUM = is_sum, HAS_PARTS = takes_cuts),
            Self::BlendBlocks => stage!("blend_blocks"
                uses "tables", "cursor", "layer", "bits64", "blend", "pixels", "output",
                    "texel_color"
                binds Tables, Pixels, Layers, Masks),
            Self::SumBlocks => stage!("sum_blocks"
                uses "tables", "layer", "blend", "sums"
                binds Tables, Pixels),
            Self::Store { is_color } => stage!("store"
                uses "records", "tables", "counters", "winners", "claims", "output"
                binds Records, Tables, Pixels, Winners)
            .and_texel(is_color),
            Self::Clear { is_color } => stage!("clear" uses "output").and_texel(is_color),
            Self::SignReceipt => stage!("sign_receipt" binds Receipt),
        }
    }
}
