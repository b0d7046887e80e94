//! Chains of unary and binary operators, casts and `instanceof`.
//!
//! The grammar may read `x * (a) - b` as a cast of `-b`, where Java casts a signed operand only to a primitive type.
//! Mending that changes the grouping all around it. So a chain is laid out flat and grouped anew by Java's precedence.

use super::*;
use smallvec::SmallVec;

enum Link<'t> {
    Operand(Part<'t>),
    /// The parentheses of a cast that is none, and the name in them.
    Parenthesised(Span, Part<'t>),
    Unary(UnaryOp, Part<'t>),
    Cast(Part<'t>),
    Binary(BinaryOp),
    InstanceOf(Part<'t>),
}

/// The links of a chain, last first.
type Chain<'t> = SmallVec<[Link<'t>; 8]>;

impl Lowering<'_> {
    pub(super) fn operator_chain(&mut self, part: Part) -> Lowered<ExprId> {
        let mut chain = Chain::new();
        self.lay_out(part, &mut chain)?;
        self.group(&mut chain, 0)
    }

    fn lay_out<'t>(&self, part: Part<'t>, chain: &mut Chain<'t>) -> Lowered<()> {
        match part.kind() {
            Kind::Binary => {
                let [left, right] = part.split();
                self.lay_out(right, chain)?;
                chain.push(Link::Binary(binary_op(part.tokens(left.end(), right.start())).expect("a binary operator")));
                self.lay_out(left, chain)?;
            }
            Kind::InstanceOf => {
                chain.push(Link::InstanceOf(part));
                self.lay_out(part.first(), chain)?;
            }
            Kind::Unary => {
                self.lay_out(part.first(), chain)?;
                chain.push(Link::Unary(unary_op(part.text()), part));
            }
            Kind::Cast => self.lay_out_cast(part, chain)?,
            Kind::Assignment | Kind::Conditional | Kind::Lambda => {
                return self.refuse(part, "this operand needs parentheses");
            }
            _ => chain.push(Link::Operand(part)),
        }
        Ok(())
    }

    fn lay_out_cast<'t>(&self, cast: Part<'t>, chain: &mut Chain<'t>) -> Lowered<()> {
        let (ty, operand) = (cast.first(), cast.parts().last().unwrap_or(cast));
        if operand.kind() == Kind::Lambda {
            chain.push(Link::Operand(operand));
        } else {
            self.lay_out(operand, chain)?;
        }
        match chain.last_mut() {
            Some(link @ Link::Unary(UnaryOp::Plus | UnaryOp::Minus, _)) if types::is_plain_name(ty) => {
                *link = Link::Binary(if operand.text().starts_with('+') { BinaryOp::Add } else { BinaryOp::Sub });
                let end = cast.start() + cast.tokens(cast.start(), operand.start()).len() as u32;
                chain.push(Link::Parenthesised(Span::new(self.span(cast).start, self.code.offset(end)), ty));
            }
            _ => chain.push(Link::Cast(cast)),
        }
        Ok(())
    }

    /// Takes an operand, and all operators that bind more tightly than `floor`.
    fn group(&mut self, chain: &mut Chain, floor: u8) -> Lowered<ExprId> {
        let mut left = self.operand(chain)?;
        loop {
            let (kind, last) = match chain.last() {
                Some(&Link::Binary(op)) if precedence(op) > floor => {
                    chain.pop();
                    let right = self.group(chain, precedence(op))?;
                    (ExprKind::Binary { op, left, right }, self.unit[right].span)
                }
                Some(&Link::InstanceOf(part)) if precedence(BinaryOp::Lt) > floor => {
                    chain.pop();
                    let mut parts = part.parts();
                    let (ty, pattern) = self.tested_type(parts.required().end(), parts)?;
                    (ExprKind::InstanceOf { operand: left, ty, pattern }, self.span(part))
                }
                _ => return Ok(left),
            };
            left = self.add_expr(kind, self.unit[left].span.to(last));
        }
    }

    fn operand(&mut self, chain: &mut Chain) -> Lowered<ExprId> {
        let (kind, span) = match chain.pop() {
            Some(Link::Operand(part)) => return self.expr(part),
            Some(Link::Parenthesised(span, name)) => (ExprKind::Parenthesised(self.expr(name)?), span),
            Some(Link::Unary(op, part)) => {
                let operand = self.operand(chain)?;
                (ExprKind::Unary { op, operand }, self.span(part).to(self.unit[operand].span))
            }
            Some(Link::Cast(part)) => {
                let parts: SmallVec<[Part; 2]> = part.parts().collect();
                let ty = self.cast_type(&parts[..parts.len() - 1])?;
                let operand = self.operand(chain)?;
                (ExprKind::Cast { ty, operand }, self.span(part).to(self.unit[operand].span))
            }
            _ => unreachable!("operands and operators alternate"),
        };
        Ok(self.add_expr(kind, span))
    }
}

pub(super) fn binary_op(token: &str) -> Option<BinaryOp> {
    Some(match token {
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Sub,
        "*" => BinaryOp::Mul,
        "/" => BinaryOp::Div,
        "%" => BinaryOp::Rem,
        "<<" => BinaryOp::Shl,
        ">>" => BinaryOp::Shr,
        ">>>" => BinaryOp::UShr,
        "&" => BinaryOp::BitAnd,
        "|" => BinaryOp::BitOr,
        "^" => BinaryOp::BitXor,
        "&&" => BinaryOp::And,
        "||" => BinaryOp::Or,
        "==" => BinaryOp::Eq,
        "!=" => BinaryOp::Ne,
        "<" => BinaryOp::Lt,
        "<=" => BinaryOp::Le,
        ">" => BinaryOp::Gt,
        ">=" => BinaryOp::Ge,
        _ => return None,
    })
}

fn unary_op(expression: &str) -> UnaryOp {
    match expression.as_bytes()[0] {
        b'+' => UnaryOp::Plus,
        b'-' => UnaryOp::Minus,
        b'!' => UnaryOp::Not,
        _ => UnaryOp::Complement,
    }
}

fn precedence(op: BinaryOp) -> u8 {
    match op {
        BinaryOp::Or => 1,
        BinaryOp::And => 2,
        BinaryOp::BitOr => 3,
        BinaryOp::BitXor => 4,
        BinaryOp::BitAnd => 5,
        BinaryOp::Eq | BinaryOp::Ne => 6,
        BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge => 7,
        BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UShr => 8,
        BinaryOp::Add | BinaryOp::Sub => 9,
        BinaryOp::Mul | BinaryOp::Div | BinaryOp::Rem => 10,
    }
}
