//! The hierarchy of regions, and the mappings of unshared fields.
//!
//! The model is that of Greenhouse and Boyland, "An Object-Oriented Effects System". Every field is a leaf. `Instance`
//! also covers an instance field that is placed in a static region or a path.

use super::{Annotations, Problem, Resolved, grammar};
use crate::escape::written::{Declaration, Kind, Text, Violation};
use crate::resolve::{ClassId, FieldId, Type};
use crate::syntax::{ClassKind, Modifiers, Name};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Region {
    All,
    Instance,
    Element,
    Named(ClassId, Name),
    Field(FieldId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Visibility {
    Private,
    Package,
    Protected,
    Public,
}

impl Visibility {
    pub fn of(modifiers: Modifiers) -> Visibility {
        match modifiers {
            _ if modifiers.contains(Modifiers::PUBLIC) => Visibility::Public,
            _ if modifiers.contains(Modifiers::PROTECTED) => Visibility::Protected,
            _ if modifiers.contains(Modifiers::PRIVATE) => Visibility::Private,
            _ => Visibility::Package,
        }
    }

    pub fn name(self) -> &'static str {
        ["private", "package-private", "protected", "public"][self as usize]
    }
}

impl Annotations<'_> {
    /// The region, then those around it, up to `All`. A parent that is in error counts as the default one.
    pub fn ancestors(self, region: Region) -> Vec<Region> {
        let mut chain = vec![region];
        while let Some(&last) = chain.last().filter(|&&last| last != Region::All) {
            let declared = self.declared_parent(last).ok().flatten().filter(|parent| !chain.contains(parent));
            let is_top = self.is_static(last) || last == Region::Instance;
            chain.push(declared.unwrap_or(if is_top { Region::All } else { Region::Instance }));
        }
        chain
    }

    /// For regions of one object, or static ones.
    pub fn region_includes(self, wide: Region, narrow: Region) -> bool {
        wide == narrow
            || (wide == Region::Instance && !self.is_static(narrow))
            || self.ancestors(narrow).contains(&wide)
    }

    pub fn is_static(self, region: Region) -> bool {
        self.modifiers(region).contains(Modifiers::STATIC)
    }

    pub fn visibility(self, region: Region) -> Visibility {
        Visibility::of(self.modifiers(region))
    }

    pub fn region_name(self, region: Region) -> Name {
        match region {
            Region::All => Name::from("All"),
            Region::Instance => Name::from("Instance"),
            Region::Element => Name::from("Element"),
            Region::Named(_, name) => name,
            Region::Field(field) => self.program.field(field).name,
        }
    }

    /// A region or field that the type declares or inherits, as code in `from` sees it.
    pub fn member(self, ty: Type, name: Name, from: ClassId) -> Option<Region> {
        match name.as_str() {
            "Instance" => return ty.is_reference().then_some(Region::Instance),
            "Element" if ty.dims > 0 => return Some(Region::Element),
            _ => {}
        }
        let declared_in = |class| {
            let field = || self.program.fields_of(class).find(|&field| self.program.field(field).name == name);
            self.declared_region(class, name).map(|_| Region::Named(class, name)).or_else(|| field().map(Region::Field))
        };
        self.supertypes(ty.class()?)
            .into_iter()
            .filter_map(declared_in)
            .find(|&region| self.is_accessible(region, from))
    }

    /// `Name` or `Class.Name`, written in `class`: its own member, or a static one of a class around it.
    pub fn region_in(self, class: ClassId, name: &[Name]) -> Resolved<Region> {
        let member = |of, name| self.member(Type::of_class(of), name, class);
        let static_member = |of, name| member(of, name).filter(|&region| self.is_static(region));
        let found = match *name {
            [only] if only == "All" => Some(Region::All),
            [only] => {
                member(class, only).or_else(|| self.enclosing(class).find_map(|outer| static_member(outer, only)))
            }
            [ref qualifier @ .., last] => self.class_named(class, qualifier).and_then(|of| static_member(of, last)),
            [] => None,
        };
        found.ok_or_else(|| Problem::unknown("region or field", name))
    }

    /// The parent that an annotation gives. A field in a region path has none.
    pub fn declared_parent(self, region: Region) -> Resolved<Option<Region>> {
        let (class, name) = match region {
            Region::Named(class, name) => {
                (class, self.declared_region(class, name).and_then(|declared| declared.parent))
            }
            Region::Field(field) => {
                let path = self.parsed(Declaration::Field(field), Kind::In, grammar::path)?;
                (field.class, path.filter(|path| !self.is_region_path(field.class, path)).map(|path| path.root))
            }
            _ => return Ok(None),
        };
        let Some(name) = name else { return Ok(None) };
        let parent = self.region_in(class, &name)?;
        let (inner, outer) = (self.region_name(region), self.region_name(parent));
        if matches!(parent, Region::Field(_)) {
            Err(Problem::new(Violation::RegionKind, format!("`{inner}` cannot lie in `{outer}`, which is a field")))
        } else if self.is_static(region) && !self.is_static(parent) {
            Err(Problem::new(Violation::RegionKind, format!("`{inner}` is static, but its parent `{outer}` is not")))
        } else {
            Ok(Some(parent))
        }
    }

    /// The errors of one `@Region` on a class.
    pub fn check_region(self, class: ClassId, text: &Arc<Text>) -> Resolved<()> {
        let name = super::parse(text, grammar::region)?.name;
        let all = self.written().all_on(Declaration::Class(class), Kind::Region);
        let mut earlier = all.iter().take_while(|other| !Arc::ptr_eq(other, text));
        if earlier.any(|other| super::parse(other, grammar::region).is_ok_and(|other| other.name == name))
            || self.program.fields_of(class).any(|field| self.program.field(field).name == name)
        {
            return Err(Problem::new(Violation::DuplicateName, format!("the class already declares `{name}`")));
        }
        let region = Region::Named(class, name);
        self.declared_parent(region)?;
        if self.ancestors(region).into_iter().any(|above| self.declared_parent(above) == Ok(Some(region))) {
            return Err(Problem::new(Violation::RegionCycle, format!("the region `{name}` lies inside itself")));
        }
        Ok(())
    }

    /// The regions of an unshared field's object, each with the holder's region that it counts as. `Instance` is there.
    pub fn mapping(self, field: FieldId) -> Resolved<Vec<(Region, Region)>> {
        let pairs = self.parsed(Declaration::Field(field), Kind::Unshared, grammar::mapping)?.unwrap_or_default();
        let mut mapping = Vec::<(Region, Region)>::new();
        for (inner, outer) in pairs {
            let member = self.member(self.program.field(field).ty, inner, field.class);
            let from = member.filter(|&from| !self.is_static(from));
            let from = from.ok_or_else(|| Problem::unknown("instance region of the field's type", &[inner]))?;
            let to = self.region_in(field.class, &outer)?;
            if mapping.iter().any(|known| known.0 == from) {
                return Err(Problem::new(Violation::BrokenMapping, format!("`{inner}` is mapped twice")));
            }
            if self.is_static(Region::Field(field)) && !self.is_static(to) {
                let message = format!("the field is static, but `{}` is not", self.region_name(to));
                return Err(Problem::new(Violation::RegionKind, message));
            }
            mapping.push((from, to));
        }
        if !mapping.iter().any(|known| known.0 == Region::Instance) {
            let is_in_path = self.home(field).is_ok_and(|home| home.is_some());
            let own = Region::Field(field);
            mapping.push((Region::Instance, if is_in_path { own } else { self.ancestors(own)[1] }));
        }
        self.check_nesting(&mapping).map(|()| mapping)
    }

    /// The holder's region that a region of the unshared object counts as: that of its nearest mapped ancestor.
    pub fn mapped(self, mapping: &[(Region, Region)], region: Region) -> Region {
        let mut ancestors = self.ancestors(region).into_iter().chain([Region::Instance]);
        ancestors.find_map(|above| mapping.iter().find(|pair| pair.0 == above)).map_or(Region::All, |pair| pair.1)
    }

    fn check_nesting(self, mapping: &[(Region, Region)]) -> Resolved<()> {
        let mut pairs = mapping.iter().flat_map(|inner| mapping.iter().map(move |outer| (inner, outer)));
        match pairs
            .find(|(inner, outer)| self.region_includes(outer.0, inner.0) && !self.region_includes(outer.1, inner.1))
        {
            Some((inner, outer)) => {
                let [a, b, c, d] = [inner.0, outer.0, inner.1, outer.1].map(|region| self.region_name(region));
                Err(Problem::new(
                    Violation::BrokenMapping,
                    format!("`{a}` lies in `{b}`, but `{c}` does not lie in `{d}`"),
                ))
            }
            None => Ok(()),
        }
    }

    fn declared_region(self, class: ClassId, name: Name) -> Option<grammar::Region> {
        let texts = self.written().all_on(Declaration::Class(class), Kind::Region);
        texts.iter().filter_map(|text| super::parse(text, grammar::region).ok()).find(|region| region.name == name)
    }

    fn modifiers(self, region: Region) -> Modifiers {
        match region {
            Region::All => Modifiers::PUBLIC | Modifiers::STATIC,
            Region::Instance | Region::Element => Modifiers::PUBLIC,
            Region::Field(field) => self.program.field(field).modifiers,
            Region::Named(class, name) => {
                let written = self.declared_region(class, name).map_or(Modifiers::empty(), |region| region.modifiers);
                let is_implied = self.program.class(class).kind == ClassKind::Interface
                    && Visibility::of(written) == Visibility::Package;
                if is_implied { written | Modifiers::PUBLIC } else { written }
            }
        }
    }

    fn is_accessible(self, region: Region, from: ClassId) -> bool {
        let (Region::Named(class, _) | Region::Field(FieldId { class, .. })) = region else { return true };
        let is_same_package = self.program.class(class).package == self.program.class(from).package;
        match self.visibility(region) {
            Visibility::Private => self.enclosing(class).last() == self.enclosing(from).last(),
            Visibility::Package => is_same_package,
            Visibility::Protected => {
                is_same_package || self.enclosing(from).any(|it| self.program.is_subclass(it, class))
            }
            Visibility::Public => true,
        }
    }
}
