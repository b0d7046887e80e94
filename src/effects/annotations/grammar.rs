//! The strings inside annotations, parsed. Names are not yet looked up.

use crate::syntax::{Modifiers, Name};

/// A band deeper than this is taken for a mistake.
const MAX_BAND: usize = 64;

pub type Parsed<T> = Result<T, String>;

/// `a.b.c`
pub type Dotted = Vec<Name>;

#[derive(Debug, PartialEq)]
pub struct Region {
    /// `STATIC`, and the visibility if one is written.
    pub modifiers: Modifiers,
    pub name: Name,
    pub parent: Option<Dotted>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Bound {
    pub reads: Vec<Target>,
    pub writes: Vec<Target>,
    pub is_total: bool,
}

#[derive(Debug, PartialEq)]
pub enum Target {
    /// `any(class[]).region`
    Any { class: Dotted, dims: u8, region: Name },
    /// A region, a field, a context or a region path.
    Path(Path),
    /// `path.band` or `under(path.band)`
    Shape { path: Path, band: usize, is_under: bool },
}

/// `root:element:element`
#[derive(Debug, PartialEq)]
pub struct Path {
    pub root: Dotted,
    pub elements: Vec<Element>,
}

#[derive(Debug, PartialEq)]
pub enum Element {
    Region(Dotted),
    Variable(Name),
    Constant(i32),
    /// `[?]`
    AnyIndex,
    /// `[_]`
    EachIndex,
    /// Only as the last element.
    Star,
}

pub fn region(text: &str) -> Parsed<Region> {
    Parser::whole(text, |parser| {
        let visibilities =
            [("public", Modifiers::PUBLIC), ("protected", Modifiers::PROTECTED), ("private", Modifiers::PRIVATE)];
        let mut modifiers =
            visibilities.into_iter().find(|each| parser.eat(each.0)).map_or(Modifiers::empty(), |each| each.1);
        modifiers.set(Modifiers::STATIC, parser.eat("static"));
        let name = parser.new_name()?;
        Ok(Region { modifiers, name, parent: parser.eat("in").then(|| parser.dotted()).transpose()? })
    })
}

pub fn bound(text: &str) -> Parsed<Bound> {
    Parser::whole(text, |parser| {
        let mut bound = Bound::default();
        if parser.eat("none") {
            bound.is_total = parser.eat(";") && parser.expect("total").map(|()| true)?;
            return Ok(bound);
        }
        loop {
            if parser.eat("total") {
                return Ok(Bound { is_total: true, ..bound });
            } else if parser.eat("reads") {
                bound.reads.extend(parser.list(Parser::target)?);
            } else if parser.eat("writes") {
                bound.writes.extend(parser.list(Parser::target)?);
            } else {
                return Err(parser.expected("`reads`, `writes`, `none` or `total`"));
            }
            if !parser.eat(";") {
                return Ok(bound);
            }
        }
    })
}

/// The argument of `@In`.
pub fn path(text: &str) -> Parsed<Path> {
    Parser::whole(text, Parser::path)
}

/// The arguments of `@Owner`.
pub fn owners(text: &str) -> Parsed<Vec<Path>> {
    Parser::whole(text, |parser| parser.list(Parser::path))
}

pub fn contexts(text: &str) -> Parsed<Vec<Name>> {
    Parser::whole(text, |parser| parser.list(Parser::new_name))
}

/// The argument of `@Unshared`: each region of the object, with the holder's region that it counts as.
pub fn mapping(text: &str) -> Parsed<Vec<(Name, Dotted)>> {
    let pair = |parser: &mut Parser| Ok((parser.name()?, parser.expect("in").and_then(|()| parser.dotted())?));
    if text.trim().is_empty() { Ok(Vec::new()) } else { Parser::whole(text, |parser| parser.list(pair)) }
}

#[derive(Clone, Copy)]
struct Parser<'t> {
    rest: &'t str,
}

impl<'t> Parser<'t> {
    fn whole<T>(text: &'t str, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let mut parser = Parser { rest: text };
        let parsed = parse(&mut parser)?;
        if parser.peek().is_empty() { Ok(parsed) } else { Err(parser.expected("the end")) }
    }

    fn target(&mut self) -> Parsed<Target> {
        if self.eat_both("any", "(") {
            let (class, mut dims) = (self.dotted()?, 0u8);
            while self.eat_both("[", "]") {
                dims = dims.saturating_add(1);
            }
            self.expect(")")?;
            self.expect(".")?;
            return Ok(Target::Any { class, dims, region: self.name()? });
        }
        let is_under = self.eat_both("under", "(");
        let path = self.path()?;
        let has_star = path.elements.last() == Some(&Element::Star);
        let band = (!has_star && self.eat(".")).then(|| self.band()).transpose()?;
        if is_under {
            self.expect(")")?;
        }
        Ok(match band {
            None if !is_under => Target::Path(path),
            _ => Target::Shape { path, band: band.unwrap_or(0), is_under },
        })
    }

    fn band(&mut self) -> Parsed<usize> {
        let band = self.peek().parse().ok().filter(|&band| band <= MAX_BAND);
        let band = band.ok_or_else(|| self.expected(&format!("a name, or a number up to {MAX_BAND}")))?;
        self.take();
        Ok(band)
    }

    fn path(&mut self) -> Parsed<Path> {
        let mut path = Path { root: self.dotted()?, elements: Vec::new() };
        while path.elements.last() != Some(&Element::Star) && self.eat(":") {
            path.elements.push(self.element()?);
        }
        Ok(path)
    }

    fn element(&mut self) -> Parsed<Element> {
        if self.eat("*") {
            return Ok(Element::Star);
        }
        if !self.eat("[") {
            return self.dotted().map(Element::Region);
        }
        let index = match (self.peek(), self.peek().parse()) {
            ("?", _) => Element::AnyIndex,
            ("_", _) => Element::EachIndex,
            (_, Ok(constant)) => Element::Constant(constant),
            (name, _) if is_name(name) => Element::Variable(Name::from(name)),
            _ => return Err(self.expected("a variable, a number, `?` or `_`")),
        };
        self.take();
        self.expect("]").map(|()| index)
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn dotted(&mut self) -> Parsed<Dotted> {
        let mut names = vec![self.name()?];
        loop {
            let mut ahead = *self;
            if !(ahead.eat(".") && is_name(ahead.peek())) {
                return Ok(names);
            }
            *self = ahead;
            names.push(self.name()?);
        }
    }

    fn name(&mut self) -> Parsed<Name> {
        if is_name(self.peek()) { Ok(Name::from(self.take())) } else { Err(self.expected("a name")) }
    }

    fn new_name(&mut self) -> Parsed<Name> {
        const RESERVED: [&str; 10] =
            ["All", "Instance", "Element", "this", "world", "in", "static", "public", "protected", "private"];
        if RESERVED.contains(&self.peek()) { Err(self.expected("a name that is not reserved")) } else { self.name() }
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn expected(&self, what: &str) -> String {
        match self.peek() {
            "" => format!("expected {what} at the end"),
            found => format!("expected {what}, found `{}`", found.escape_debug()),
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek() == token && self.take() == token
    }

    fn eat_both(&mut self, first: &str, second: &str) -> bool {
        let mut ahead = *self;
        let is_there = ahead.eat(first) && ahead.eat(second);
        if is_there {
            *self = ahead;
        }
        is_there
    }

    /// A word, a number or one other character; nothing at the end.
    fn peek(&self) -> &'t str {
        let rest = self.rest.trim_start();
        let word = rest.find(|each| !is_name_part(each)).unwrap_or(rest.len());
        &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))]
    }

    fn take(&mut self) -> &'t str {
        let token = self.peek();
        self.rest = &self.rest.trim_start()[token.len()..];
        token
    }
}

/// Whether an annotation can spell this name.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| !first.is_ascii_digit()) && word.chars().all(is_name_part)
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn any_text_is_read_or_refused_and_outer_spaces_change_nothing(
            text in "(reads|writes|none|in|of|this|rep|world|All|Instance|[a-c]|[ .,;:*<>=()\\[\\]]|->|[0-9]|\\PC){0,14}"
        ) {
            let accepted = |text: &str| {
                [region(text).is_ok(), bound(text).is_ok(), path(text).is_ok(), owners(text).is_ok(), contexts(text).is_ok(), mapping(text).is_ok()]
            };
            prop_assert_eq!(accepted(&text), accepted(&format!(" {text} ")));
        }
    }
}
