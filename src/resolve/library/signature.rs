//! Reads the descriptors and generic signatures of class files. Malformed text gives `None`.

use crate::resolve::ty::{Args, Ty, TypeVar};
use crate::resolve::{ClassId, Program};
use crate::syntax::{Name, Primitive};

pub struct SignatureReader<'a> {
    program: &'a Program,
    class: ClassId,
    /// The method whose signature this is, and the names of its type parameters.
    method: Option<(u32, Vec<Name>)>,
    rest: &'a str,
    depth: usize,
}

const MAX_DEPTH: usize = 300;

/// The names of the type parameters that open a class's or method's signature.
pub fn type_param_names(signature: &str) -> Vec<Name> {
    let Some(rest) = signature.strip_prefix('<') else { return Vec::new() };
    let (mut names, mut depth, mut start) = (Vec::new(), 0, 0);
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if depth == 0 => break,
            b'>' => depth -= 1,
            b':' | b';' if depth == 0 => {
                if byte == b':' && start < at {
                    names.push(Name::from(&rest[start..at]));
                }
                start = at + 1;
            }
            _ => {}
        }
    }
    names
}

impl<'a> SignatureReader<'a> {
    pub fn new(program: &'a Program, class: ClassId, method: Option<u32>, text: &'a str) -> SignatureReader<'a> {
        let method = method.map(|method| (method, type_param_names(text)));
        SignatureReader { program, class, method, rest: text, depth: 0 }
    }

    /// The bounds of each type parameter.
    pub fn type_params(&mut self) -> Option<Vec<Vec<Ty>>> {
        let mut params = Vec::new();
        if !self.eat('<') {
            return Some(params);
        }
        while !self.eat('>') {
            self.until(&[':'])?;
            let mut bounds = Vec::new();
            while self.eat(':') {
                if !self.rest.starts_with(':') {
                    bounds.push(self.ty()?);
                }
            }
            params.push(bounds);
        }
        Some(params)
    }

    pub fn supertypes(&mut self) -> Option<Vec<Ty>> {
        self.type_params()?;
        let mut types = Vec::new();
        while !self.rest.is_empty() {
            types.push(self.ty()?);
        }
        Some(types)
    }

    /// The parameters and the result.
    pub fn method(&mut self) -> Option<(Vec<Ty>, Ty)> {
        self.type_params()?;
        self.eat('(').then_some(())?;
        let mut params = Vec::new();
        while !self.eat(')') {
            params.push(self.ty()?);
        }
        Some((params, self.ty()?))
    }

    pub fn ty(&mut self) -> Option<Ty> {
        let (tag, rest) = self.rest.split_at_checked(1).filter(|_| self.depth < MAX_DEPTH)?;
        self.rest = rest;
        self.depth += 1;
        let ty = match tag {
            "V" => Ty::Void,
            "L" => self.class_type()?,
            "T" => self.variable()?,
            "[" => Ty::array(self.ty()?),
            "*" => Ty::Any,
            "+" => Ty::extends(self.ty()?),
            "-" => Ty::super_of(self.ty()?),
            _ => Ty::Primitive(primitive(tag)?),
        };
        self.depth -= 1;
        Some(ty)
    }

    fn class_type(&mut self) -> Option<Ty> {
        let mut name = self.until(&['<', '.', ';'])?.replace('/', ".");
        let mut args = self.args()?;
        while self.eat('.') {
            name = format!("{name}${}", self.until(&['<', '.', ';'])?);
            args.splice(0..0, self.args()?);
        }
        self.eat(';').then_some(())?;
        Some(self.program.find_class(&name).map_or(Ty::Unknown, |class| Ty::Class(class, Args::from(args))))
    }

    fn args(&mut self) -> Option<Vec<Ty>> {
        let mut args = Vec::new();
        if self.eat('<') {
            while !self.eat('>') {
                args.push(self.ty()?);
            }
        }
        Some(args)
    }

    fn variable(&mut self) -> Option<Ty> {
        let name = self.until(&[';'])?;
        self.eat(';');
        let among = |class, method, names: &[Name]| {
            names.iter().position(|other| *other == name).map(|index| TypeVar::new(class, method, index))
        };
        let of_method = self.method.as_ref().and_then(|(method, names)| among(self.class, Some(*method), names));
        let of_class = || {
            self.program
                .enclosing(self.class)
                .find_map(|class| among(class, None, &self.program.decl(class).type_params))
        };
        Some(of_method.or_else(of_class).map_or(Ty::Unknown, Ty::Var))
    }

    fn eat(&mut self, expected: char) -> bool {
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }

    fn until(&mut self, ends: &[char]) -> Option<&'a str> {
        let (text, rest) = self.rest.split_at(self.rest.find(ends)?);
        self.rest = rest;
        Some(text)
    }
}

fn primitive(tag: &str) -> Option<Primitive> {
    Some(match tag {
        "Z" => Primitive::Boolean,
        "B" => Primitive::Byte,
        "S" => Primitive::Short,
        "C" => Primitive::Char,
        "I" => Primitive::Int,
        "J" => Primitive::Long,
        "F" => Primitive::Float,
        "D" => Primitive::Double,
        _ => return None,
    })
}
