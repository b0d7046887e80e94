//! Annotations in the class files of the class path.

use super::{Declaration, Kind, Text};
use crate::resolve::{Base, ClassId, MethodId, Program, Type};
use crate::syntax::{Name, Primitive};
use cafebabe::attributes::{Annotation, AnnotationElementValue, AttributeData, AttributeInfo, TypeAnnotationTarget};
use cafebabe::descriptors::{FieldDescriptor, FieldType};
use cafebabe::{MethodAccessFlags, MethodInfo, ParseOptions};
use rustc_hash::FxHashMap;
use std::sync::Arc;

const PACKAGE: &str = "plait/annotation/";

#[derive(Default)]
pub(super) struct Compiled {
    pub texts: FxHashMap<Declaration, Vec<Arc<Text>>>,
    pub param_names: FxHashMap<MethodId, Vec<Name>>,
}

impl Compiled {
    /// `None` where the class has no annotations of Plait's, or cannot be read.
    pub fn read(program: &Program, class: ClassId) -> Option<Compiled> {
        let bytes = program.class_file(class)?;
        bytes.windows(PACKAGE.len()).find(|window| *window == PACKAGE.as_bytes())?;
        let parsed = cafebabe::parse_class_with_options(&bytes, ParseOptions::default().parse_bytecode(false)).ok()?;
        let mut compiled = Compiled::default();
        compiled.add_all(Declaration::Class(class), &parsed.attributes);
        compiled.add_supertypes(program, class, &parsed.attributes);
        for info in &parsed.fields {
            if let Some(field) = program.fields_of(class).find(|&field| program.field(field).name == *info.name) {
                compiled.add_all(Declaration::Field(field), &info.attributes);
            }
        }
        for info in parsed.methods.iter().filter(|info| !info.access_flags.contains(MethodAccessFlags::SYNTHETIC)) {
            if let Some(method) = program.methods_of(class).find(|&method| is_same_method(program, method, info)) {
                compiled.add_method(method, info);
            }
        }
        Some(compiled)
    }

    fn add_method(&mut self, method: MethodId, info: &MethodInfo) {
        self.add_all(Declaration::Method(method), &info.attributes);
        for attribute in &info.attributes {
            if let AttributeData::RuntimeInvisibleParameterAnnotations(params) = &attribute.data {
                for (index, param) in params.iter().enumerate() {
                    param.annotations.iter().for_each(|each| self.add(Declaration::Param(method, index), each));
                }
            }
        }
        if let Some(names) = info.attributes.iter().find_map(|attribute| param_names(info, attribute)) {
            self.param_names.insert(method, names);
        }
    }

    fn add_supertypes(&mut self, program: &Program, class: ClassId, attributes: &[AttributeInfo]) {
        let declared = program.class(class);
        for attribute in attributes {
            let AttributeData::RuntimeInvisibleTypeAnnotations(annotations) = &attribute.data else { continue };
            for each in annotations.iter().filter(|each| each.target_path.is_empty()) {
                let supertype = match each.target_type {
                    TypeAnnotationTarget::Supertype { index: u16::MAX } => declared.superclass,
                    TypeAnnotationTarget::Supertype { index } => declared.interfaces.get(usize::from(index)).copied(),
                    _ => None,
                };
                if let Some(supertype) = supertype {
                    self.add(Declaration::Supertype(class, supertype), &each.annotation);
                }
            }
        }
    }

    fn add_all(&mut self, declaration: Declaration, attributes: &[AttributeInfo]) {
        for attribute in attributes {
            if let AttributeData::RuntimeInvisibleAnnotations(annotations) = &attribute.data {
                annotations.iter().for_each(|annotation| self.add(declaration, annotation));
            }
        }
    }

    fn add(&mut self, declaration: Declaration, annotation: &Annotation) {
        let FieldType::Object(class) = &annotation.type_descriptor.field_type else { return };
        let Some(name) = class.strip_prefix(PACKAGE) else { return };
        let value = match annotation.elements.first().map(|element| &element.value) {
            None => String::new(),
            Some(AnnotationElementValue::StringConstant(text)) => text.to_string(),
            Some(AnnotationElementValue::ArrayValue(repeated)) => {
                for each in repeated {
                    if let AnnotationElementValue::AnnotationValue(inner) = each {
                        self.add(declaration, inner);
                    }
                }
                return;
            }
            Some(_) => return,
        };
        if let Some(kind) = Kind::ALL.into_iter().find(|kind| kind.name() == name) {
            self.texts.entry(declaration).or_default().push(Arc::new(Text { kind, value: Some(value), place: None }));
        }
    }
}

/// From what `javac -parameters` or `javac -g` records.
fn param_names(method: &MethodInfo, attribute: &AttributeInfo) -> Option<Vec<Name>> {
    match &attribute.data {
        AttributeData::MethodParameters(params) => {
            params.iter().map(|param| param.name.as_deref().map(Name::from)).collect()
        }
        AttributeData::Code(code) => code.attributes.iter().find_map(|inner| param_names(method, inner)),
        AttributeData::LocalVariableTable(locals) => {
            let mut params: Vec<_> =
                locals.iter().filter(|local| local.start_pc == 0 && local.name != "this").collect();
            params.sort_by_key(|local| local.index);
            let names = params.get(..method.descriptor.parameters.len())?;
            Some(names.iter().map(|local| Name::from(&local.name)).collect())
        }
        _ => None,
    }
}

fn is_same_method(program: &Program, method: MethodId, info: &MethodInfo) -> bool {
    let (declared, params) = (program.method(method), &info.descriptor.parameters);
    declared.name == *info.name
        && declared.params.len() == params.len()
        && declared.params.iter().zip(params).all(|(&ty, descriptor)| is_same_type(program, ty, descriptor))
}

fn is_same_type(program: &Program, ty: Type, descriptor: &FieldDescriptor) -> bool {
    let primitive = match &descriptor.field_type {
        FieldType::Object(name) => {
            let is_named = |class| program.class(class).binary_name == name.replace('/', ".");
            return ty.dims == descriptor.dimensions && matches!(ty.base, Base::Class(class) if is_named(class));
        }
        FieldType::Boolean => Primitive::Boolean,
        FieldType::Byte => Primitive::Byte,
        FieldType::Short => Primitive::Short,
        FieldType::Char => Primitive::Char,
        FieldType::Integer => Primitive::Int,
        FieldType::Long => Primitive::Long,
        FieldType::Float => Primitive::Float,
        FieldType::Double => Primitive::Double,
    };
    ty == Type { base: Base::Primitive(primitive), dims: descriptor.dimensions }
}
