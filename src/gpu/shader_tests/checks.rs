//! What naga can tell about a shader.

use std::collections::HashMap;
use std::path::Path;

use naga::back::{glsl, hlsl, msl, pipeline_constants, spv};
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{
    AddressSpace, GlobalVariable, ImageClass, Module, ShaderStage, StorageAccess, TypeInner,
};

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
///
/// If `ELLIPSOGRAPH_SHADERS` names a folder, its WGSL, SPIR-V and HLSL are saved there, for other
/// compilers.
pub fn assert_translates(name: &str, source: &str, constants: &[(&str, f64)]) {
    let save = |extension: &str, bytes: &[u8]| {
        if let Some(folder) = std::env::var_os("ELLIPSOGRAPH_SHADERS") {
            std::fs::write(Path::new(&folder).join(format!("{name}.{extension}")), bytes).unwrap();
        }
    };
    let listed: Vec<_> =
        constants.iter().map(|(name, value)| format!("\"{name}\": {value}")).collect();
    save("wgsl", format!("// {{{}}}\n{source}", listed.join(", ")).as_bytes());

    let (whole, whole_info) = validated(source);
    if let [only] = &whole.entry_points[..] {
        assert_uses(source, &only.name, constants);
    }
    let constants = constants.iter().map(|&(name, value)| (name.to_owned(), value)).collect();
    let specialised = |entry| {
        pipeline_constants::process_overrides(&whole, &whole_info, entry, &constants).unwrap()
    };
    let (module, info) = specialised(None);
    let words = as_spirv(&module, &info);
    assert_eq!(words[0], 0x0723_0203, "SPIR-V's magic number");
    if module.entry_points.iter().all(|entry| entry.stage == ShaderStage::Compute) {
        save("spv", bytemuck::cast_slice(&words));
        save("spv.layout", descriptors(&module).as_bytes());
    }

    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    let (_, metal) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();
    assert!(metal.entry_point_names.iter().all(Result::is_ok), "{source}");

    for entry in &module.entry_points {
        // The first is FXC's model, and the second the oldest of DXC's.
        for model in [hlsl::ShaderModel::V5_1, hlsl::ShaderModel::V6_0] {
            let (module, info) = specialised(Some((entry.stage, &entry.name)));
            let (function, text) = as_hlsl(&module, &info, model);
            let stage = hlsl::shader_stage_to_hlsl_str(entry.stage);
            save(&format!("{function}.{stage}_{}.hlsl", model.to_str()), text.as_bytes());
        }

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

/// Fails unless the function `entry` uses each of the `constants`. Safari refuses a pipeline otherwise.
pub fn assert_uses(source: &str, entry: &str, constants: &[(&str, f64)]) {
    let (mut module, _) = validated(source);
    module.entry_points.retain(|point| point.name == entry);
    assert_eq!(module.entry_points.len(), 1, "{entry}");
    naga::compact::compact(&mut module, naga::compact::KeepUnused::No);
    for (name, _) in constants {
        let is_used = module.overrides.iter().any(|(_, it)| it.name.as_deref() == Some(name));
        assert!(is_used, "{entry} does not use {name}:\n{source}");
    }
}

/// With the options of wgpu's Vulkan back end, on a device with robust access.
fn as_spirv(module: &Module, info: &ModuleInfo) -> Vec<u32> {
    let options = spv::Options {
        lang_version: (1, 6),
        flags: spv::WriterFlags::empty(),
        bounds_check_policies: BoundsCheckPolicies {
            index: BoundsCheckPolicy::Restrict,
            buffer: BoundsCheckPolicy::Unchecked,
            image_load: BoundsCheckPolicy::Unchecked,
            binding_array: BoundsCheckPolicy::Unchecked,
        },
        zero_initialize_workgroup_memory: spv::ZeroInitializeWorkgroupMemoryMode::None,
        force_loop_bounding: true,
        ..Default::default()
    };
    spv::write_vec(module, info, &options, None).unwrap()
}

/// A line for each resource: its group, its binding and its `VkDescriptorType`.
fn descriptors(module: &Module) -> String {
    let line = |(_, it): (_, &GlobalVariable)| {
        let kind = match (it.space, &module.types[it.ty].inner) {
            (AddressSpace::Uniform, _) => 6,
            (AddressSpace::Storage { .. }, _) => 7,
            (_, TypeInner::Image { class: ImageClass::Storage { .. }, .. }) => 3,
            _ => 2,
        };
        it.binding.map(|place| format!("{} {} {kind}\n", place.group, place.binding))
    };
    module.global_variables.iter().filter_map(line).collect()
}

/// The name and the source of a module's one entry point, with the options that wgpu's Direct3D
/// back end derives from an automatic layout.
fn as_hlsl(
    module: &Module,
    info: &ModuleInfo,
    shader_model: hlsl::ShaderModel,
) -> (String, String) {
    let mut bound: Vec<_> =
        module.global_variables.iter().filter_map(|(_, it)| Some((it.binding?, it))).collect();
    // In each group, wgpu numbers uniform buffers after the rest.
    bound.sort_by_key(|(binding, it)| {
        (binding.group, it.space == AddressSpace::Uniform, binding.binding)
    });
    let mut counts = HashMap::new();
    let mut next = |class: char| {
        let register = *counts.entry(class).and_modify(|last| *last += 1).or_insert(0);
        hlsl::BindTarget { register, ..Default::default() }
    };
    let class = |it: &GlobalVariable| match (it.space, &module.types[it.ty].inner) {
        (AddressSpace::Uniform, _) => 'b',
        (AddressSpace::Storage { access }, _) if access.contains(StorageAccess::STORE) => 'u',
        (_, TypeInner::Image { class: ImageClass::Storage { .. }, .. }) => 'u',
        _ => 't',
    };
    let options = hlsl::Options {
        shader_model,
        binding_map: bound.into_iter().map(|(binding, it)| (binding, next(class(it)))).collect(),
        special_constants_binding: Some(next('b')),
        fake_missing_bindings: false,
        // Only the rasterizer has workgroup memory, and turns this off.
        zero_initialize_workgroup_memory: false,
        restrict_indexing: true,
        force_loop_bounding: true,
        ..Default::default()
    };
    let mut text = String::new();
    let written =
        hlsl::Writer::new(&mut text, &options, &Default::default()).write(module, info, None);
    let [function] = <[_; 1]>::try_from(written.unwrap().entry_point_names).unwrap();
    (function.unwrap(), text)
}

/// A shader struct's size, and its fields' names and offsets.
pub fn layout(source: &str, name: &str) -> (usize, Vec<(String, usize)>) {
    let (module, _) = validated(source);
    let (_, found) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
    let TypeInner::Struct { members, span } = &found.inner else { panic!("{name} is no struct") };
    let fields = members.iter().map(|field| (field.name.clone().unwrap(), field.offset as usize));
    (*span as usize, fields.collect())
}

/// A Rust struct's size, and its fields' names and offsets.
macro_rules! host_layout {
    ($host:ty: $($field:ident),+) => {
        (size_of::<$host>(), vec![$((stringify!($field).to_owned(), std::mem::offset_of!($host, $field))),+])
    };
}
pub(crate) use host_layout;
