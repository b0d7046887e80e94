//! Types as written.

use super::*;

impl Lowering<'_> {
    pub(super) fn ty(&mut self, part: Part) -> Lowered<TypeIx> {
        self.array_of(part, 0)
    }

    /// The type with more dimensions, which are written elsewhere.
    pub(super) fn array_of(&mut self, part: Part, extra_dims: usize) -> Lowered<TypeIx> {
        let kind = match part.kind() {
            Kind::AnnotatedType => return self.array_of(part.first(), extra_dims),
            Kind::ArrayType => {
                let [element, brackets] = part.split();
                return self.array_of(element, extra_dims + dims(Some(brackets)));
            }
            Kind::CatchType if part.parts().count() == 1 => return self.array_of(part.first(), extra_dims),
            Kind::CatchType => TypeKind::Union(self.each(part.parts(), Self::ty)?),
            Kind::PrimitiveType => primitive(part.text()).map_or(TypeKind::Void, TypeKind::Primitive),
            Kind::Wildcard => self.wildcard(part)?,
            _ => TypeKind::Named(self.segments(part)?),
        };
        let Ok(dims) = u8::try_from(extra_dims) else {
            return self.refuse(part, "an array has at most 255 dimensions");
        };
        let span = self.span(part);
        Ok(self.unit.types.alloc(TypeRef { kind, dims, span }))
    }

    /// The one type of a cast, or the intersection of several.
    pub(super) fn cast_type(&mut self, bounds: &[Part]) -> Lowered<TypeIx> {
        if let [only] = bounds {
            return self.ty(*only);
        }
        let kind = TypeKind::Intersection(self.each(bounds.iter().copied(), Self::ty)?);
        let span = self.span(bounds[0]).to(self.span(bounds[bounds.len() - 1]));
        Ok(self.unit.types.alloc(TypeRef { kind, dims: 0, span }))
    }

    pub(super) fn type_param(&mut self, part: Part) -> Lowered<TypeParam> {
        let mut parts = part.parts();
        Ok(TypeParam { name: self.name(parts.required())?, bounds: self.each_in(parts.next(), Self::ty)? })
    }

    /// The type that `outer.name` names.
    pub(super) fn qualified_type(&mut self, outer: Option<Part>, name: Part) -> Lowered<TypeIx> {
        let kind = TypeKind::Named(self.qualified_segments(outer, name)?);
        let span = self.span(outer.unwrap_or(name)).to(self.span(name));
        Ok(self.unit.types.alloc(TypeRef { kind, dims: 0, span }))
    }

    fn wildcard(&mut self, part: Part) -> Lowered<TypeKind> {
        let mut parts = part.parts();
        let is_lower = parts.optional(Kind::Super).is_some();
        let bound = parts.next().map(|bound| self.ty(bound)).transpose()?;
        let (extends, super_) = if is_lower { (None, bound) } else { (bound, None) };
        Ok(TypeKind::Wildcard { extends, super_ })
    }

    /// Also takes a name that the grammar read as an expression, as in `a.B.this`.
    fn segments(&mut self, part: Part) -> Lowered<Vec<Segment>> {
        match part.kind() {
            Kind::ScopedName | Kind::FieldAccess => {
                let [outer, name] = part.split();
                self.qualified_segments(Some(outer), name)
            }
            Kind::GenericType => {
                let [name, args] = part.split();
                let mut segments = self.segments(name)?;
                let last = segments.len() - 1;
                segments[last].args = Some(self.each(args.parts(), Self::ty)?);
                Ok(segments)
            }
            _ => self.qualified_segments(None, part),
        }
    }

    fn qualified_segments(&mut self, outer: Option<Part>, name: Part) -> Lowered<Vec<Segment>> {
        let mut segments = outer.map_or(Ok(Vec::new()), |outer| self.segments(outer))?;
        segments.reserve_exact(1);
        segments.push(Segment { name: self.name(name)?, args: None });
        Ok(segments)
    }
}

/// How many pairs of brackets there are, not counting those in the arguments of annotations.
pub(super) fn dims(brackets: Option<Part>) -> usize {
    brackets.map_or(0, |brackets| brackets.unenclosed().filter(|&byte| byte == b'[').count())
}

pub(super) fn unannotated(ty: Part) -> Part {
    if ty.kind() == Kind::AnnotatedType { ty.first() } else { ty }
}

/// Whether a type is only names and dots, and so could be an expression too.
pub(super) fn is_plain_name(ty: Part) -> bool {
    matches!(ty.kind(), Kind::Identifier | Kind::ScopedName) && !ty.text().contains(['<', '@'])
}

fn primitive(keyword: &str) -> Option<Primitive> {
    Primitive::ALL.into_iter().find(|primitive| primitive.keyword() == keyword)
}
