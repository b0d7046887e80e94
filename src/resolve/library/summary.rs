//! What a class file declares, with names still as text.

use crate::syntax::{Literal, Primitive};
use cafebabe::attributes::{AttributeData, AttributeInfo, ModuleRequiresFlags};
use cafebabe::constant_pool::LiteralConstant;
use cafebabe::{ClassFile, FieldInfo, MethodInfo, ParseOptions};
use serde::{Deserialize, Serialize};

pub const STATIC: u16 = 0x8;
pub const VARARGS: u16 = 0x80;
pub const INTERFACE: u16 = 0x200;
pub const SYNTHETIC: u16 = 0x1000;
pub const ANNOTATION: u16 = 0x2000;
pub const ENUM: u16 = 0x4000;

/// Class names have slashes. Synthetic members are left out.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ClassSummary {
    pub name: String,
    pub simple_name: String,
    /// The JVM's access flags.
    pub flags: u16,
    pub is_sealed: bool,
    #[serde(skip)]
    pub is_deprecated: bool,
    /// Local or anonymous.
    pub is_local: bool,
    /// The class that this one is a member of.
    pub outer: Option<String>,
    pub superclass: Option<String>,
    pub interfaces: Vec<String>,
    pub signature: Option<String>,
    /// Simple and binary names.
    pub member_classes: Vec<(String, String)>,
    pub has_static_initialiser: bool,
    pub fields: Vec<FieldSummary>,
    pub methods: Vec<MethodSummary>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FieldSummary {
    pub name: String,
    pub flags: u16,
    /// The generic signature, or else the descriptor.
    pub signature: String,
    pub constant: Option<Constant>,
    #[serde(skip)]
    pub is_deprecated: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MethodSummary {
    pub name: String,
    pub flags: u16,
    pub arity: usize,
    /// The generic signature, or else the descriptor without the parameters that `javac` adds.
    pub signature: String,
    #[serde(skip)]
    pub is_deprecated: bool,
}

/// Floating-point values are kept as bits.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Constant {
    Int(i32),
    Long(i64),
    Float(u32),
    Double(u64),
    String,
}

/// What `import module` brings in. Names have dots.
#[derive(Clone, Debug, Default)]
pub struct ModuleSummary {
    pub exports: Vec<String>,
    pub requires_transitive: Vec<String>,
}

impl Constant {
    /// The value in a field of this primitive type, or of type `String`.
    pub fn literal(self, ty: Option<Primitive>) -> Literal {
        match (self, ty) {
            (Constant::Int(value), Some(Primitive::Boolean)) => Literal::Boolean(value != 0),
            (Constant::Int(value), Some(Primitive::Char)) => Literal::Char(value as u16),
            (Constant::Int(value), _) => Literal::Int(value),
            (Constant::Long(value), _) => Literal::Long(value),
            (Constant::Float(bits), _) => Literal::Float(f32::from_bits(bits)),
            (Constant::Double(bits), _) => Literal::Double(f64::from_bits(bits)),
            (Constant::String, _) => Literal::String,
        }
    }
}

impl ClassSummary {
    pub fn parse(bytes: &[u8]) -> Result<ClassSummary, String> {
        let file = parse_class(bytes)?;
        let name = file.this_class.to_string();
        let mut class = ClassSummary {
            simple_name: name.rsplit('/').next().unwrap_or_default().to_owned(),
            name,
            flags: file.access_flags.bits(),
            superclass: file.super_class.as_ref().map(ToString::to_string),
            interfaces: file.interfaces.iter().map(ToString::to_string).collect(),
            signature: signature(&file.attributes),
            has_static_initialiser: file.methods.iter().any(|method| method.name == "<clinit>"),
            fields: file.fields.iter().filter_map(field).collect(),
            ..ClassSummary::default()
        };
        file.attributes.iter().for_each(|attribute| class.read_attribute(&attribute.data));
        class.methods = file.methods.iter().filter_map(|method| class.method(method)).collect();
        Ok(class)
    }

    fn read_attribute(&mut self, attribute: &AttributeData) {
        self.is_deprecated |= matches!(attribute, AttributeData::Deprecated);
        self.is_sealed |= matches!(attribute, AttributeData::PermittedSubclasses(_));
        let AttributeData::InnerClasses(entries) = attribute else { return };
        for entry in entries {
            let simple_name = entry.inner_name.as_deref().unwrap_or_default();
            let outer = entry.outer_class_info.as_deref();
            if entry.inner_class_info == self.name {
                self.simple_name = simple_name.to_owned();
                self.flags = entry.access_flags.bits();
                self.is_local = outer.is_none();
                // Names that get shorter outwards cannot form a cycle.
                self.outer = outer.filter(|outer| outer.len() < self.name.len()).map(str::to_owned);
            } else if outer == Some(&self.name) {
                self.member_classes.push((simple_name.to_owned(), entry.inner_class_info.to_string()));
            }
        }
    }

    fn method(&self, method: &MethodInfo) -> Option<MethodSummary> {
        let flags = method.access_flags.bits();
        if flags & SYNTHETIC != 0 || method.name == "<clinit>" {
            return None;
        }
        let added = match &*method.name {
            "<init>" if self.flags & ENUM != 0 => 2,
            "<init>" if self.outer.is_some() && self.flags & STATIC == 0 => 1,
            _ => 0,
        };
        let params = method.descriptor.parameters.get(added..)?;
        let signature = signature(&method.attributes).unwrap_or_else(|| {
            format!("({}){}", params.iter().map(ToString::to_string).collect::<String>(), method.descriptor.return_type)
        });
        let is_deprecated = is_deprecated(&method.attributes);
        Some(MethodSummary { name: method.name.to_string(), flags, arity: params.len(), signature, is_deprecated })
    }
}

impl ModuleSummary {
    pub fn parse(bytes: &[u8]) -> Option<ModuleSummary> {
        parse_class(bytes).ok()?.attributes.iter().find_map(|attribute| {
            let AttributeData::Module(module) = &attribute.data else { return None };
            let exports = module.exports.iter().filter(|export| export.exports_to.is_empty());
            let requires = module.requires.iter().filter(|entry| entry.flags.contains(ModuleRequiresFlags::TRANSITIVE));
            Some(ModuleSummary {
                exports: exports.map(|export| export.package_name.replace('/', ".")).collect(),
                requires_transitive: requires.map(|entry| entry.name.to_string()).collect(),
            })
        })
    }
}

fn parse_class(bytes: &[u8]) -> Result<ClassFile<'_>, String> {
    cafebabe::parse_class_with_options(bytes, ParseOptions::default().parse_bytecode(false))
        .map_err(|error| error.to_string())
}

fn signature(attributes: &[AttributeInfo]) -> Option<String> {
    attributes.iter().find_map(|attribute| match &attribute.data {
        AttributeData::Signature(text) => Some(text.to_string()),
        _ => None,
    })
}

fn is_deprecated(attributes: &[AttributeInfo]) -> bool {
    attributes.iter().any(|attribute| matches!(attribute.data, AttributeData::Deprecated))
}

fn field(field: &FieldInfo) -> Option<FieldSummary> {
    let constant = field.attributes.iter().find_map(|attribute| match &attribute.data {
        AttributeData::ConstantValue(LiteralConstant::Integer(value)) => Some(Constant::Int(*value)),
        AttributeData::ConstantValue(LiteralConstant::Long(value)) => Some(Constant::Long(*value)),
        AttributeData::ConstantValue(LiteralConstant::Float(value)) => Some(Constant::Float(value.to_bits())),
        AttributeData::ConstantValue(LiteralConstant::Double(value)) => Some(Constant::Double(value.to_bits())),
        AttributeData::ConstantValue(_) => Some(Constant::String),
        _ => None,
    });
    let flags = field.access_flags.bits();
    let signature = signature(&field.attributes).unwrap_or_else(|| field.descriptor.to_string());
    let is_deprecated = is_deprecated(&field.attributes);
    (flags & SYNTHETIC == 0).then(|| FieldSummary {
        name: field.name.to_string(),
        flags,
        signature,
        constant,
        is_deprecated,
    })
}
