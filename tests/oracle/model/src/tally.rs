//! Counts of the cases that the comparison is meant to cover.

use std::collections::BTreeMap;

macro_rules! events {
    ($($event:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Event { $($event,)* }

        impl Event {
            pub const ALL: &[Self] = &[$(Self::$event,)*];
        }
    };
}

events! {
    ConnectionsFired,
    CaseFired,
    InlineFired,
    ThreeStepsDeep,
    SelfPair,
    WildcardSide,
    WildcardNested,
    RemainderTaken,
    FellBackToNestedWildcard,
    FellBackToWildcardSide,
    FellBackToDerived,
    TwoWildcardsClaim,
    OneOfTwoWildcardsClaims,
    LaterArm,
    LargeLaterArm,
    LaterAlternativeWithVariables,
    OnlyACondition,
    DeepArm,
    NamedWhole,
    Rebound,
    WildcardInArm,
    CaseInArm,
    MatchInArm,
    AttributePatternFails,
    ArmConditionFails,
    MatchOnSeveralPorts,
    MatchOnWildcardSide,
    MatchOnNestedWildcard,
    MatchInSelfPair,
    MatchFallsBack,
    MatchStuck,
    MatchWaits,
    Erased,
    Duplicated,
    Annihilated,
    Commuted,
    SeveralOutputs,
    MutualRecursion,
    BuiltToBeMatched,
    WireLoopsBack,
    ClosedLoop,
    WideInteger,
    OwnedConsumed,
    ViciousCircle,
    Stuck,
    StuckHalfway,
    Waiting,
    ResumedByLink,
    LongRun,
    Unfinished,
    Sorted,
    Generic,
    Split,
    Copies,
    Unoptimised,
    Reflattened,
}

/// How often each event happened.
pub type Tally = BTreeMap<Event, u64>;
