//! Random queries. A template's capital letters in angle brackets stand for further random parts.

use fastrand::Rng;

use super::corpus::{NAMES, VALUES, WORDS, pick};

const STEPS: &[&str] = &[
    "/<N>",
    "/<N>",
    "//<N>",
    "//<N>",
    "//<N>",
    "/*",
    "//*",
    "/..",
    "/ancestor::<N>",
    "/(<N> + <N>)",
    "//(<N> + <N>/<N>)",
    "/<N>[<I>]",
    "//<N>[<I>]",
    "/ancestor::*[<I>]",
    "//<N>[<F>]",
    "//<N>[<F>]",
    "/*[<F>][<I>]",
    "//*[<I>][<F>]",
    "/following-sibling::<N>[<I>]",
    "/preceding-sibling::*[<F>][<I>]",
    "/preceding::<N>[<I>]",
    "/(following::<N> + parent::<N>)",
    "/ancestor-or-self::*[<I>]/self::<N>",
    "//text()[<I>]/..",
];
const ROOTED: &[&str] = &[
    "//<N>",
    "//<N>",
    "//<N>[<F>]",
    "//<N>[<I>]",
    "/<N><S>",
    "//<N><S>",
    "collection()",
    "document(\"001.xml\")<S>",
    "(//<N>)[<I>]",
    "(//<N> + //<N>)",
];
const ELEMENTS: &[&str] = &[
    "<R>",
    "<R>",
    "<R>",
    "<X><S>",
    "<X><S>",
    "<X><S>",
    "<X>",
    "(<E> union <E>)",
    "(<E> intersect <E>)",
    "(<E> except <E>)",
    "(<E>, <E>)",
    "node(<E> contains <P>)",
    "(r()[<E>, \"x\"])<S>",
    "(<E> contains <P>)/preceding::*[<I>]",
    "(<E> union <E> contains <P>)/..",
];
const PATTERNS: &[&str] = &[
    "$\"<W>\"$",
    "$\"<W>\"$",
    "$\"rare\"$",
    "\"a\"",
    "\"a s\"",
    "$\"s\"*$",
    "case-sensitive \"S\"?",
    "\"t\"*\"r\"",
    "(<X>/@k)",
    r#"cqp """<W>"" []""#,
    r#"cqp longest "[word=""s.*""%c]+""#,
];
const OPERANDS: &[&str] = &[
    "<X>",
    "<X>/@n",
    "<X>/@n",
    "<X>/@k",
    "<X>/<N>",
    "<X>/@n.value()",
    "<X>.textof()",
    "<X>/text()",
    "(count(<X>//*) mod 2)",
    "count(<X>/*)",
    "(<X>/@n + 0)",
    "concat(<X>/@n, \"\")",
    "<T>",
    "<T>",
    "<U>",
];
const STRINGS: &[&str] = &[
    "tokenize(<X>/@k)",
    "words(<X>)[<I>]",
    "tokenize(<O>, \",? \")",
    "words(<O>)",
    "lower-case(<O>)",
    "upper-case(<O>)",
    "normalize-space(<O>)",
    "substring(<O>, <U>, 2)",
    "substring-before(<O>, \" \")",
    "substring-after(<O>, <X>/*/@n)",
    "replace(<O>, \"(s)[ae]\", \"$1\", \"i\")",
    "string-join(<O>, <X>/*/@n)",
    "text(<X>)",
    "citation(<E>)",
    "field(<E>, \"title\")",
];
const NUMBERS: &[&str] = &[
    "number(<X>/@n)",
    "string-length(<X>/*)",
    "round(<O>, 1)",
    "floor(<X>/*/@n)",
    "ceiling(<O>)",
    "abs(<O>)",
];
const CONDITIONS: &[&str] = &[
    "<X> contains <P>",
    "<X> contains <P>",
    "<X><S> contains-start <P>",
    "<X>/@k contains <P>",
    "<O> = <O>",
    "<O> = <O>",
    "<O> = <O>",
    "<O> != <O>",
    "<O> < 2",
    "<X>/@n = \"<V>\"",
    "\"<V>\" = <X>/@k.value()",
    "<O> = \"<W>\"",
    "(<C> and <C>)",
    "<C> and <C>",
    "(<C> or <C>)",
    "not (<C>)",
    "exists(<E>)",
    "starts-with(<O>, <X>/@n)",
    "ends-with(<O>, \"<W>\")",
    "matches(<O>, \"^s|1\")",
    "normalize-space(<X>)",
    "<X> << <X><S>",
    "<X><S>",
    "times(<X>, <P>, <D>)",
    "both(<X> contains <P>, \"<W>\", <D>)",
    "beforechar(<X> contains <P>, \"a\", <D>)",
    "distance(<X> contains <P>, <X> contains <P>, <D>)",
];
const RESULTS: &[&str] = &[
    "<X>",
    "<X>",
    "<O>",
    "<E>",
    "(<X>/@n, <X>/@k)",
    "count(<E>)",
    "count(<L>)",
    "r(n = <X>/@n)[<Q>]",
    "r[<X>/@k, s[<Q>], <Q>]",
    "(<L>)",
    "(<L>)",
    "<E> contains <P>",
    "text(<E> contains <P> union contains-start <P> [<I>])",
    "(if <C> then <Q> else <Q>)",
    "distinct(<O>)",
    "max(<E>/@n)",
    "count(collection() contains <P>)",
    "(<E> contains <P>)/start",
    "<E>.local()",
    "<X>//text()",
    "(<E>)[count(<X>/*)]",
    "avg(<E>/@k)",
    "<T>",
    "<T>",
    "<U>",
];

pub struct Queries {
    rng: Rng,
    variables: Vec<String>,
    depth: usize,
}

impl Queries {
    pub fn new(rng: &mut Rng) -> Self {
        Queries { rng: rng.fork(), variables: Vec::new(), depth: 0 }
    }

    /// `<L>` is a `from`, `<Q>` any query, `<R>` a path from the roots and `<S>` a step.
    pub fn fill(&mut self, template: &str) -> String {
        let mut text = String::new();
        let mut rest = template;
        while let Some(at) = rest.find('>').filter(|&at| at >= 2) {
            text.push_str(&rest[..at - 2]);
            self.depth += 1;
            text.push_str(&self.part(rest.as_bytes()[at - 1]));
            self.depth -= 1;
            rest = &rest[at + 1..];
        }
        text + rest
    }

    /// A query that defines a function, which may call itself on the children of its argument.
    pub fn with_definition(&mut self) -> String {
        const BODIES: &[&str] = &[
            "<Q>",
            "(<Q>, from c in p/* select f(c))",
            "from c in p/* where <C> select (f(c), c/@n, <O>)",
            "t[p/@k, from c in p/<N> select f(c), <O>]",
            "if p/* then from c in p/*[<I>] select u[f(c)/*, f(c)] else <Q>",
            "1 + max((0, from c in p/* select f(c)))",
        ];
        self.variables.push("p".to_owned());
        let body = self.any(BODIES);
        self.variables.clear();
        format!("define f(p) = {body}; {}", self.any(&["f(<R>)", "from x in <R> select f(x)"]))
    }

    /// Far down, only the first templates of each list are used, so that queries end.
    fn any(&mut self, templates: &[&str]) -> String {
        let template =
            pick(&mut self.rng, if self.depth > 3 { &templates[..2] } else { templates });
        self.fill(template)
    }

    fn part(&mut self, symbol: u8) -> String {
        let rng = &mut self.rng;
        match symbol {
            b'N' => pick(rng, &NAMES).to_owned(),
            b'W' => pick(rng, &WORDS).to_owned(),
            b'V' => pick(rng, &VALUES).to_owned(),
            b'I' => pick(
                rng,
                &["1", "2", "last", "2-", "1,3-4", "1 + 0", "last() - 1", "position() != 2"],
            )
            .to_owned(),
            b'D' => pick(rng, &["0", "1", "2-", "1-3"]).to_owned(),
            b'X' => rng
                .choice(Vec::from_iter(self.variables.iter().chain(self.variables.last())))
                .map_or("(//b)[1]", String::as_str)
                .to_owned(),
            b'S' => self.any(STEPS),
            b'R' => self.any(ROOTED),
            b'E' => self.any(ELEMENTS),
            b'P' => self.any(PATTERNS),
            b'O' => self.any(OPERANDS),
            b'T' => self.any(STRINGS),
            b'U' => self.any(NUMBERS),
            b'C' => self.any(CONDITIONS),
            b'Q' => self.any(RESULTS),
            b'F' => {
                self.variables.push("(.)".to_owned());
                self.depth -= 1;
                let condition = self.any(CONDITIONS);
                self.depth += 1;
                self.variables.pop();
                condition
            }
            _ => self.from(),
        }
    }

    fn from(&mut self) -> String {
        let outer = self.variables.len();
        let (mut bindings, mut counter) = (Vec::new(), None);
        for _ in 0..self.rng.usize(1..=if outer == 0 { 3 } else { 1 }) {
            let name = format!("v{}", self.variables.len());
            bindings.push(format!(
                "{name} {}",
                self.any(&["in <E>", "in <R>", "in <E>", "in <X><S>", "= <E>"])
            ));
            if !bindings[bindings.len() - 1].starts_with(&format!("{name} ="))
                && self.rng.u8(..6) == 0
            {
                let numbered =
                    bindings.pop().unwrap().replacen(" in ", &format!(" at i{name} in "), 1);
                bindings.push(numbered);
                counter = Some(format!("i{name}"));
            }
            self.variables.push(name);
        }
        let mut clauses = self.any(&[
            "where <C>",
            "",
            "where <C>",
            "where <C> and <C>",
            "where <O> = <O>",
            ", m in <X> contains <P>",
        ]);
        clauses +=
            &self.any(&["", "", "", "", " group by g = <O>", " group by g = <O> having <C>"]);
        clauses += &self.any(&["", "", "", " order by <O>", " order by <O> descending, <O>"]);
        clauses += &self.any(&["", "", "", " limit 3"]);
        let result =
            self.fill(&counter.map_or("<Q>".to_owned(), |counter| format!("({counter}, <Q>)")));
        let query = format!("from {} {clauses} select {result}", bindings.join(", "));
        self.variables.truncate(outer);
        query
    }
}
