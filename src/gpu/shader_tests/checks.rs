//! What naga can tell about a shader.

use naga::back::{glsl, hlsl, msl, pipeline_constants, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, TypeInner};

/// With no capabilities, so that a shader that needs an optional feature fails.
pub fn validated(source: &str) -> (Module, ModuleInfo) {
    let module = naga::front::wgsl::parse_str(source)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
        .validate(&module)
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    (module, info)
}

/// With these values for its `override` constants.
pub fn assert_translates(source: &str, constants: &[(&str, f64)]) {
    let (module, info) = validated(source);
    let constants = constants.iter().map(|&(name, value)| (name.to_owned(), value)).collect();
    let (module, info) =
        pipeline_constants::process_overrides(&module, &info, None, &constants).unwrap();
    let words = spv::write_vec(&module, &info, &spv::Options::default(), None).unwrap();
    assert_eq!(words[0], 0x0723_0203, "SPIR-V's magic number");

    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    let (_, metal) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();
    assert!(metal.entry_point_names.iter().all(Result::is_ok), "{source}");

    let direct3d = hlsl::Writer::new(String::new(), &Default::default(), &Default::default())
        .write(&module, &info, None)
        .unwrap();
    assert!(direct3d.entry_point_names.iter().all(Result::is_ok), "{source}");

    for entry in &module.entry_points {
        let options = glsl::Options { version: glsl::Version::new_gles(310), ..Default::default() };
        let stage = glsl::PipelineOptions {
            shader_stage: entry.stage,
            entry_point: entry.name.clone(),
            multiview: None,
        };
        let mut gl = String::new();
        glsl::Writer::new(&mut gl, &module, &info, &options, &stage, Default::default())
            .and_then(|mut writer| writer.write())
            .unwrap();
        assert!(gl.contains("void main()"), "{source}");
    }
}

/// A shader struct's size, and its fields' names and offsets.
pub fn layout(source: &str, name: &str) -> (usize, Vec<(String, usize)>) {
    let (module, _) = validated(source);
    let (_, found) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
    let TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no struct") };
    let fields = members.iter().map(|field| (field.name.clone().unwrap(), field.offset as usize));
    (*span as usize, fields.collect())
}

/// The same for a Rust struct.
macro_rules! host_layout {
    ($host:ty: $($field:ident),+) => {
        (size_of::<$host>(), vec![$((stringify!($field).to_owned(), std::mem::offset_of!($host, $field))),+])
    };
}
pub(crate) use host_layout;
